// Amounts of nodes in fixed point, so that sums are exact in any order and on any number of ranks.
#pragma once

#include <cstdint>
#include <span>

#include "cluster/cluster.hpp"

namespace tcim {

// One whole node. The nodes of one world, or one node over all worlds, then fit in 64 bits.
inline constexpr std::uint64_t kWholeNode = std::uint64_t{1} << 32;

// A sum over nodes and worlds.
using Total = __uint128_t;

// Refuses a number of simulations that is 0, or so large that a sum could overflow.
void check_runs(std::uint64_t runs);

void sum_over_ranks(Cluster& cluster, std::span<Total> totals);

// The mean over the worlds, in nodes.
inline double mean_nodes(Total total, std::uint64_t runs) {
  return static_cast<double>(total) / kWholeNode / static_cast<double>(runs);
}

}  // namespace tcim
