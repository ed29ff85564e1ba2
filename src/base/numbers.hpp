// Numbers as files spell them. Each function takes the whole text or nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace tcim {

// Digits alone, below 2^64.
std::optional<std::uint64_t> parse_whole(std::string_view text);

// The same, but only if printing the number gives the text back: not "007".
std::optional<std::uint64_t> parse_plain_whole(std::string_view text);

// A finite number, such as "+2", ".85" or "1E-3". Never -0.
std::optional<double> parse_real(std::string_view text, char decimal_mark = '.');

// "7" for a whole number that went through a floating-point column: "7.0", "7,00", "7.000e+00". Nothing if
// the spelling may have lost digits.
std::optional<std::string> whole_from_decimal(std::string_view text);

}  // namespace tcim
