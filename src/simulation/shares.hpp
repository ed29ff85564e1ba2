// Amounts of nodes in fixed point, so that sums are exact in any order and on any number of ranks.
#pragma once

#include "base/text.hpp"
#include "cluster/cluster.hpp"

namespace tcim {

// One whole node. The nodes of one world, or one node over all worlds, then fit in 64 bits.
inline constexpr std::uint64_t kWholeNode = std::uint64_t{1} << 32;

// A sum over nodes and worlds.
using Total = __uint128_t;

// Refuses a number of simulations that is 0, or so large that a sum could overflow.
inline void check_runs(std::uint64_t runs) {
  constexpr std::uint64_t kMostRuns = kWholeNode - 1;
  if (runs == 0 || runs > kMostRuns) {
    refuse("<<runs={}>> is out of range; give from 1 to {} simulations", runs, with_commas(kMostRuns));
  }
}

// MPI has no 128-bit integers, so each total travels as four digits with room for their carries.
inline void sum_over_ranks(Cluster& cluster, std::span<Total> totals) {
  constexpr std::size_t kDigits = 4;
  std::vector<std::uint64_t> digits(totals.size() * kDigits);
  for (std::size_t i = 0; i < digits.size(); ++i) {
    digits[i] = static_cast<std::uint32_t>(totals[i / kDigits] >> (i % kDigits * 32));
  }
  cluster.sum(digits);
  std::fill(totals.begin(), totals.end(), 0);
  for (std::size_t i = 0; i < digits.size(); ++i)
    totals[i / kDigits] += Total{digits[i]} << (i % kDigits * 32);
}

// The mean over the worlds, in nodes.
inline double mean_nodes(Total total, std::uint64_t runs) {
  return static_cast<double>(total) / kWholeNode / static_cast<double>(runs);
}

}  // namespace tcim
