// Small operations on the text of input files.
#pragma once

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "graph/labels.hpp"

namespace tcim {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
inline constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

constexpr bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

// Without the white space at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);

// Takes the first word off `text`; empty if there is none.
std::string_view take_word(std::string_view& text);

// Whether `list`, whose words are parted by spaces, has `word`.
bool is_listed(std::string_view word, std::string_view list);

// Fit for a one-line message: valid UTF-8 with no control characters.
std::string printable(std::string_view text);

// Like printable(), but cut to about 60 bytes.
std::string excerpt(std::string_view text);

// In the CSV files that tcim writes, such a label has a ' before it. It reads back without.
bool looks_like_formula(std::string_view text);

}  // namespace tcim
