// Random variates beyond the uniform ones.
#pragma once

#include <array>
#include <numeric>
#include <vector>

#include "base/buffer.hpp"
#include "base/portable_math.hpp"
#include "base/random.hpp"

namespace tcim {

// Walker's alias method, built as Vose does (IEEE TSE 1991): one look-up draws from any list of weights.
// Keeps its work lists, so that many small tables cost no allocation.
class AliasMethod {
 public:
  // `weights` must have a mean of 1, and are overwritten. Calls set_alias(place, chance, alias) for each
  // place that keeps a uniform draw with that chance and otherwise yields `alias`. Other places always keep
  // it.
  template <class SetAlias>
  void pair_up(std::span<double> weights, const SetAlias& set_alias) {
    light_.resize(weights.size());
    heavy_.resize(weights.size());
    std::size_t lights = 0;
    std::size_t heavies = 0;
    // Each place is written to both lists and counted in one, which avoids an unpredictable branch.
    for (std::uint32_t place = 0; place < weights.size(); ++place) {
      light_[lights] = heavy_[heavies] = place;
      lights += weights[place] < 1 ? 1 : 0;
      heavies = place + 1 - lights;
    }
    // What is left over in either list weighs 1 but for rounding.
    for (std::size_t light = 0, heavy = 0; light < lights && heavy < heavies; ++light) {
      const std::uint32_t small = light_[light];
      const std::uint32_t large = heavy_[heavy];
      set_alias(small, weights[small], large);
      weights[large] -= 1 - weights[small];
      if (weights[large] < 1) light_[lights++] = heavy_[heavy++];
    }
  }

 private:
  Buffer<std::uint32_t> light_;
  Buffer<std::uint32_t> heavy_;
};

// The Poisson distribution, for a mean of up to a few hundred. When a Poisson number of points falls
// uniformly on an interval, disjoint parts of it are hit independently. So the generator, the sampler and the
// simulator draw live edges in time proportional to their number, and not to the degree.
class Poisson {
 public:
  TCIM_ANYWHERE explicit Poisson(double mean) : mean_(mean), chance_of_none_(portable::exp(-mean)) {}

  // The chance of `count`, given that of one fewer.
  TCIM_ANYWHERE double next_chance(double chance, std::uint32_t count) const {
    return chance * (mean_ / count);
  }
  double chance_of_none() const { return chance_of_none_; }

  // The inverse of the distribution function, at a uniform `fraction`.
  TCIM_ANYWHERE std::uint32_t quantile(double fraction) const {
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
inline std::uint64_t draw_poisson(double mean, std::uint64_t key) {
  constexpr double kLargestPart = 256;  // Its chance of none does not underflow.
  std::uint64_t count = 0;
  for (std::uint64_t part = 0; mean > 0; ++part, mean -= kLargestPart) {
    count += Poisson(std::min(mean, kLargestPart)).quantile(random_fraction(random_at(key, part)));
  }
  return count;
}

// Draws with one look-up in an alias table, for means that are multiples of 1/8.
class PoissonTables {
 public:
  static const PoissonTables& shared() {
    static const PoissonTables tables;
    return tables;
  }

  TCIM_ANYWHERE std::uint64_t draw(std::uint64_t eighths, std::uint64_t key) const {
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

  PoissonTables() {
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

  // The high bits of `random` pick a count, and the low ones choose between it and its alias.
  TCIM_ANYWHERE std::uint32_t look_up(std::uint64_t eighths, std::uint64_t random) const {
    const auto count = static_cast<std::uint32_t>(random >> (64 - kCountBits));
    const std::uint32_t entry = entries_[eighths * kCounts + count];
    return (static_cast<std::uint32_t>(random) | (kCounts - 1)) < entry ? count : entry % kCounts;
  }

  // For each mean and count: the chance of keeping the count, in units of 2^-32, with the alias in the low
  // bits.
  std::array<std::uint32_t, (kMostEighths + 1) * kCounts> entries_{};
};

}  // namespace tcim
