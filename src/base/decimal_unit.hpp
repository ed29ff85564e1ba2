#pragma once

#include <cstdint>

namespace tcim {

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
