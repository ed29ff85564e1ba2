// How many samples hold each node, over all ranks. A rank keeps the counts of every P-th node.
//
// Where a rank's samples outweigh a vector of n counts, each rank fills such a vector and they are summed.
// Otherwise the samples' nodes go to the ranks that keep their counts. So a rank's cost is bounded by its own
// samples and n / P, and falls as ranks are added.
#pragma once

#include <cstdint>
#include <optional>

#include "sampling/sample_block.hpp"
#include "selection/problem.hpp"

namespace tcim {

// Only tests change these.
struct CountingOptions {
  int bits = 31;               // larger counts are kept in coarser steps, rounded up
  std::optional<bool> routed;  // whether to send nodes and not sum vectors; by default, whichever is cheaper
};

struct NodeCounts {
  NodeCounts(const Problem& problem, const SamplePool& pool, const CountingOptions& options);

  // A forecast of this rank's memory while counting a pool of which it holds `pool_bytes`.
  static double bytes_needed(const Problem& problem, double pool_bytes);

  Buffer<std::uint32_t> own;  // place i counts the node i * P + rank
  int shift;                  // a count of 1 stands for up to 2^shift samples
};

}  // namespace tcim
