#include "base/decimal_unit.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "base/numbers.hpp"

namespace tcim {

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
