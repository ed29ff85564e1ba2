#include "base/poisson.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/alias_method.hpp"

namespace tcim {

std::uint64_t draw_poisson(double mean, std::uint64_t key) {
  constexpr double kLargestPart = 256;  // Its chance of none does not underflow.
  std::uint64_t count = 0;
  for (std::uint64_t part = 0; mean > 0; ++part, mean -= kLargestPart) {
    count += Poisson(std::min(mean, kLargestPart)).quantile(random_fraction(random_at(key, part)));
  }
  return count;
}

const PoissonTables& PoissonTables::shared() {
  static const PoissonTables tables;
  return tables;
}

PoissonTables::PoissonTables() : entries_((kMostEighths + 1) * kCounts) {
  AliasMethod method;
  for (std::uint64_t eighths = 0; eighths <= kMostEighths; ++eighths) {
    const Poisson distribution(static_cast<double>(eighths) / 8);
    std::array<double, kCounts> weights{distribution.chance_of_none() * kCounts};
    for (std::uint32_t count = 1; count < kCounts; ++count)
      weights[count] = distribution.next_chance(weights[count - 1], count);
    std::uint32_t* const table = &entries_[eighths * kCounts];
    std::iota(table, table + kCounts, 0);  // A count that is its own alias is always kept.
    method.pair_up(weights, [&](std::uint32_t count, double chance, std::uint32_t alias) {
      table[count] = (static_cast<std::uint32_t>(chance * 0x1p32) & -kCounts) | alias;
    });
  }
}

}  // namespace tcim
