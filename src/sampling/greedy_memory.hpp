// What picking seeds will take beside a pool. Sampling must leave room for it.
#pragma once

#include <cmath>

#include "sampling/sample_pool.hpp"

namespace tcim {

// An indexed entry takes a word in its sample and a word in its candidate's list; in a tie, twice that.
inline double full_index_bytes(double pool_bytes, double tie_bytes) { return 2 * pool_bytes + 2 * tie_bytes; }

// Its gain, its lists' heads, and its entries in the LazyGreedyQueue.
inline constexpr double kBytesPerCandidate = 72;
inline constexpr double kBytesPerThreadAndCandidate = 16;

// The ties of one block are copied at a time.
inline double scratch_bytes(double pool_bytes) {
  return std::min<double>(pool_bytes, SamplePool::kBlockBytes);
}

// The share of a pool that gets indexed grows with k. This is on the high side for the benchmark's graphs.
inline double likely_share(NodeId k) { return std::min(1.0, 0.025 * std::sqrt(k + 50.0)); }

// A forecast of this rank's memory for picking seeds, beside a pool of this size.
inline double greedy_bytes(const Problem& problem, double pool_bytes) {
  const double bitmap_bytes = problem.graph.nodes() / 4.0;
  return NodeCounts::bytes_needed(problem, pool_bytes) + bitmap_bytes +
         likely_share(problem.k()) * full_index_bytes(pool_bytes, 0) + scratch_bytes(pool_bytes);
}

// The largest pool that fits in `spare` bytes, even if all of it has to be indexed.
inline double pool_bytes_that_fit(const Problem& problem, double spare) {
  const bool has_ties = !problem.question.rival.empty() && problem.question.tie_detail != TieDetail::None;
  const double each = 1 + full_index_bytes(1, has_ties ? 1 : 0);
  spare -= greedy_bytes(problem, 0) + scratch_bytes(spare / 4);
  // There are no more candidates than nodes, nor than words in the pools of all ranks.
  const double candidates_per_byte = problem.call.cluster.ranks() / static_cast<double>(sizeof(NodeId));
  return std::max({0.0, (spare - kBytesPerCandidate * problem.graph.nodes()) / each,
                   spare / (each + kBytesPerCandidate * candidates_per_byte)});
}

}  // namespace tcim
