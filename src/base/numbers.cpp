#include "base/numbers.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace tcim {

std::optional<std::uint64_t> parse_whole(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::optional<std::uint64_t> parse_plain_whole(std::string_view text) {
  if (text.size() > 1 && text[0] == '0') return std::nullopt;
  return parse_whole(text);
}

std::optional<double> parse_real(std::string_view text, char decimal_mark) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = fast_float::from_chars_advanced(
      text.data(), text.data() + text.size(), number,
      fast_float::parse_options(fast_float::chars_format::general, decimal_mark));
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) return std::nullopt;
  return number + 0.0;
}

std::optional<std::string> whole_from_decimal(std::string_view text) {
  // An exponent counts only with its sign, as programs print it: "12E3" is more likely a code.
  const std::size_t mark = text.find_first_of(".,+", 1);
  if (mark == std::string_view::npos || !parse_plain_whole(text.substr(0, text.find_first_of(".,eE")))) {
    return std::nullopt;
  }
  // "1,000" and "1.000" may be a thousand, and "1." may be an ordinal.
  const std::string_view fraction = text.substr(mark + 1);
  if (fraction.empty() || fraction == "000") return std::nullopt;
  const std::optional<double> number = parse_real(text, text[mark] == ',' ? ',' : '.');
  if (!number || *number != std::floor(*number) || *number >= 0x1p53) return std::nullopt;
  const bool has_exponent = text.find_first_of("eE") != std::string_view::npos;
  if (!has_exponent && fraction.find_first_not_of('0') != std::string_view::npos) return std::nullopt;
  return std::to_string(static_cast<std::uint64_t>(*number));
}

// The power is parsed from text, because std::pow need not round the same way on every machine.
DecimalUnit::DecimalUnit(int exponent)
    : exponent_(exponent), power_(parse_real("1e" + std::to_string(std::abs(exponent))).value_or(1)) {}

__int128_t DecimalUnit::parts_in(double number) const {
  if (std::isinf(number)) return kMostParts;
  std::array<char, 32> text{};
  std::to_chars(text.data(), text.data() + text.size() - 1, number + 0.0, std::chars_format::scientific);
  __int128_t parts = 0;
  int zeros = 19 - exponent_;
  const char* next = text.data();
  for (; *next != 'e'; ++next) {
    if (*next == '.') continue;
    parts = 10 * parts + (*next - '0');
    --zeros;
  }
  zeros += std::stoi(next + 1);
  for (; zeros > 0 && parts < kMostParts; --zeros) parts *= 10;
  for (; zeros < 0; ++zeros) parts = (parts + 9) / 10;
  return std::min(parts, kMostParts);
}

}  // namespace tcim
