// Poisson variates. When a Poisson number of points falls uniformly on an interval, disjoint parts of it are
// hit independently. So the generator, the sampler and the simulator draw live edges in time proportional to
// their number, and not to the degree.
#pragma once

#include <cstdint>
#include <vector>

#include "base/portable_math.hpp"
#include "base/random.hpp"

namespace tcim {

// The Poisson distribution, for a mean of up to a few hundred.
class Poisson {
 public:
  explicit Poisson(double mean) : mean_(mean), chance_of_none_(portable::exp(-mean)) {}

  // The chance of `count`, given that of one fewer.
  double next_chance(double chance, std::uint32_t count) const { return chance * (mean_ / count); }
  double chance_of_none() const { return chance_of_none_; }

  // The inverse of the distribution function, at a uniform `fraction`.
  std::uint32_t quantile(double fraction) const {
    std::uint32_t count = 0;
    // Rounding may keep the sum below a fraction near 1, so the search also ends when the terms underflow.
    for (double chance = chance_of_none_, sum = chance; fraction >= sum && chance > 0; sum += chance) {
      chance = next_chance(chance, ++count);
    }
    return count;
  }

 private:
  double mean_;
  double chance_of_none_;
};

// One draw at any mean. A large one is cut into parts, whose numbers add up.
std::uint64_t draw_poisson(double mean, std::uint64_t key);

// Draws with one look-up in an alias table, for means that are multiples of 1/8.
class PoissonTables {
 public:
  static const PoissonTables& shared();

  std::uint64_t draw(std::uint64_t eighths, std::uint64_t key) const {
    std::uint64_t count = 0;
    for (; eighths > kMostEighths; eighths -= kMostEighths)
      count += look_up(kMostEighths, random_at(~key, eighths));
    return count + look_up(eighths, key);
  }

 private:
  // Means up to 16 and counts below 64, which leaves out a chance of less than 2^-60.
  static constexpr std::uint64_t kMostEighths = 128;
  static constexpr unsigned kCountBits = 6;
  static constexpr std::uint32_t kCounts = 1U << kCountBits;

  PoissonTables();

  // The high bits of `random` pick a count, and the low ones choose between it and its alias.
  std::uint32_t look_up(std::uint64_t eighths, std::uint64_t random) const {
    const auto count = static_cast<std::uint32_t>(random >> (64 - kCountBits));
    const std::uint32_t entry = entries_[eighths * kCounts + count];
    return (static_cast<std::uint32_t>(random) | (kCounts - 1)) < entry ? count : entry % kCounts;
  }

  // For each mean and count: the chance of keeping the count, in units of 2^-32, with the alias in the low
  // bits.
  std::vector<std::uint32_t> entries_;
};

}  // namespace tcim
