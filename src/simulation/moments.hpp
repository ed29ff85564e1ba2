#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "simulation/shares.hpp"

namespace tcim {

// Exact sums for the mean and variance of one side's nodes. Squares are taken about the first world's value,
// which every rank knows, so that the variance loses no digits to a large mean.
class Moments {
 public:
  explicit Moments(std::int64_t first) : first_(first) {}

  // A gain may be negative in one world; the sum of such values wraps around, and back.
  void add(std::int64_t value) {
    const auto gap = static_cast<Total>(__int128_t{value} - first_);
    sums_[kValues] += static_cast<Total>(value);
    sums_[kSquaresHigh] += (gap * gap) >> 64;
    sums_[kSquaresLow] += static_cast<std::uint64_t>(gap * gap);
  }

  void add(const Moments& other) { std::ranges::transform(sums_, other.sums_, sums_.begin(), std::plus()); }

  void sum_over(Cluster& cluster) { sum_over_ranks(cluster, sums_); }

  double mean(std::uint64_t runs) const {
    return static_cast<double>(static_cast<__int128_t>(sums_[kValues])) / kWholeNode /
           static_cast<double>(runs);
  }

  double standard_error(std::uint64_t runs) const {
    if (runs < 2) return std::numeric_limits<double>::quiet_NaN();
    const auto count = static_cast<double>(runs);
    const auto gaps =
        static_cast<double>(static_cast<__int128_t>(sums_[kValues] - static_cast<Total>(first_) * runs));
    const double squares =
        static_cast<double>(sums_[kSquaresHigh]) * 0x1p64 + static_cast<double>(sums_[kSquaresLow]);
    return std::sqrt(std::max(0.0, squares - gaps * gaps / count) / (count - 1) / count) / kWholeNode;
  }

 private:
  enum Sum { kValues, kSquaresHigh, kSquaresLow, kSums };

  std::int64_t first_;
  std::array<Total, kSums> sums_{};
};

}  // namespace tcim
