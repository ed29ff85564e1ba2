// Logarithms and powers made of +, -, * and / alone. The C library's differ in the last bit between
// processors and versions, and a result must not.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

// Marks a function that a GPU runs too. A constexpr one needs no mark.
#ifdef __CUDACC__
#define TCIM_ANYWHERE __host__ __device__
#else
#define TCIM_ANYWHERE
#endif

namespace tcim::portable {

inline constexpr double kLn2 = 0.6931471805599453;

// ln((1 + z) / (1 - z)), for |z| up to 0.172.
constexpr double log_of_ratio(double z) {
  const double z2 = z * z;
  const double z4 = z2 * z2;
  const double even = 1 + z4 * (1.0 / 5 + z4 * (1.0 / 9 + z4 * (1.0 / 13 + z4 * (1.0 / 17))));
  const double odd = 1.0 / 3 + z4 * (1.0 / 7 + z4 * (1.0 / 11 + z4 * (1.0 / 15 + z4 * (1.0 / 19))));
  return 2 * z * (even + z2 * odd);
}

// For normal x > 0. Free of branches, so that loops over it use vector instructions.
constexpr double log(double x) {
  // x = m * 2^e, with m between sqrt(1/2) and sqrt(2).
  constexpr auto kOne = std::bit_cast<std::uint64_t>(1.0);
  constexpr auto kRootHalf = std::bit_cast<std::uint64_t>(0.7071067811865476);
  const std::uint64_t biased = (std::bit_cast<std::uint64_t>(x) + (kOne - kRootHalf)) >> 52;
  const double m = std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) + kOne - (biased << 52));
  const double e = std::bit_cast<double>(biased | std::bit_cast<std::uint64_t>(0x1p52)) - (0x1p52 + 1023);
  return e * kLn2 + log_of_ratio((m - 1) / (m + 1));
}

// ln(1 - p) for p in [0, 1), precise for tiny p too.
constexpr double log_one_minus(double p) { return p < 0.25 ? log_of_ratio(-p / (2 - p)) : log(1 - p); }

TCIM_ANYWHERE inline double exp(double x) {
  x = std::clamp(x, -800.0, 800.0);  // Beyond these the answer is 0 or infinity anyway.
  const double twos = std::floor(x / kLn2 + 0.5);
  const double rest = x - twos * kLn2;
  double series = 1;
  for (int term = 14; term > 0; --term) series = 1 + series * (rest / term);
  return std::ldexp(series, static_cast<int>(twos));
}

// `base` must be positive.
inline double pow(double base, double exponent) { return exp(exponent * log(base)); }

// ln of the binomial coefficient, for k <= n.
inline double log_choose(std::uint64_t n, std::uint64_t k) {
  double sum = 0;
  for (std::uint64_t i = 0; i < std::min(k, n - k); ++i) {
    sum += log(static_cast<double>(n - i) / static_cast<double>(i + 1));
  }
  return sum;
}

}  // namespace tcim::portable
