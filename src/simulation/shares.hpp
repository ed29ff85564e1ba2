// Amounts of nodes in fixed point, so that sums are exact in any order and on any number of ranks.
#pragma once

#include "base/text.hpp"
#include "cluster/cluster.hpp"

namespace tcim {

// One whole node. The nodes of one world, or one node over all worlds, then fit in 64 bits.
inline constexpr std::uint64_t kWholeNode = std::uint64_t{1} << 32;

// Refuses a number of simulations that is 0, or so large that a sum could overflow.
inline void check_runs(std::uint64_t runs) {
  constexpr std::uint64_t kMostRuns = kWholeNode - 1;
  if (runs == 0 || runs > kMostRuns) {
    refuse("<<runs={}>> is out of range; give from 1 to {} simulations", runs, with_commas(kMostRuns));
  }
}

// The mean over the worlds, in nodes.
inline double mean_nodes(Total total, std::uint64_t runs) {
  return static_cast<double>(total) / kWholeNode / static_cast<double>(runs);
}

}  // namespace tcim
