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

// A power of ten, as a unit in which decimals are counted exactly.
class DecimalUnit {
 public:
  explicit DecimalUnit(int exponent);

  // Returns the double nearest to the decimal: 3 tenths give 0.3, which 3 * 0.1 does not.
  double times(double count) const { return exponent_ < 0 ? count / power_ : count * power_; }

  static constexpr __int128_t kParts = 1'000'000'000'000'000'000;
  static constexpr __int128_t kMostParts = kParts << 61;

  // How many parts of 1 / kParts units are in `number`, which is 0 or more and taken in its shortest decimal
  // form. Rounds up, and gives no more than kMostParts.
  __int128_t parts_in(double number) const;

 private:
  int exponent_;
  double power_;  // at least 1
};

}  // namespace tcim
