#include "io/bytes/encoding.hpp"

namespace tcim {
namespace {

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace)))
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace)))
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  return text;
}

std::string_view take_word(std::string_view& text) {
  std::size_t first = 0;
  while (first < text.size() && is_space(text[first])) ++first;
  std::size_t last = first;
  while (last < text.size() && !is_space(text[last])) ++last;
  const std::string_view word = text.substr(first, last - first);
  text.remove_prefix(last);
  return word;
}

bool is_listed(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    if (take_word(list) == word) return true;
  }
  return false;
}

std::string printable(std::string_view text) {
  std::string shown(text);
  for (std::size_t i = 0; (i += utf8_length(text.substr(i))) < text.size();) shown[i++] = '?';
  std::ranges::replace_if(shown, is_space, ' ');
  return escaped(shown);
}

std::string excerpt(std::string_view text) {
  std::size_t length = 60;
  if (text.size() <= length) return printable(text);
  while (length > 0 && (text[length] & 0xC0) == 0x80) --length;  // not inside a character
  return printable(text.substr(0, length)) + "...";
}

}  // namespace tcim
