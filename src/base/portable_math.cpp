#include "base/portable_math.hpp"

#include <algorithm>
#include <cmath>

namespace tcim::portable {

double exp(double x) {
  x = std::clamp(x, -800.0, 800.0);  // Beyond these the answer is 0 or infinity anyway.
  const double twos = std::floor(x / kLn2 + 0.5);
  const double rest = x - twos * kLn2;
  double series = 1;
  for (int term = 14; term > 0; --term) series = 1 + series * (rest / term);
  return std::ldexp(series, static_cast<int>(twos));
}

double pow(double base, double exponent) { return exp(exponent * log(base)); }

double log_choose(std::uint64_t n, std::uint64_t k) {
  double sum = 0;
  for (std::uint64_t i = 0; i < std::min(k, n - k); ++i) {
    sum += log(static_cast<double>(n - i) / static_cast<double>(i + 1));
  }
  return sum;
}

}  // namespace tcim::portable
