// The greedy over samples that are spread across ranks, for every model.
//
// After one count over all nodes (GainBounds), only the leading candidates are indexed (CandidateList), and
// each iteration reduces the exact gains of the best of those with MPI_Allreduce (LazyGreedyQueue). Whenever
// a node outside could reach the leader, the list is widened. So the seeds are the same as if every node's
// gain were reduced in every iteration, but an iteration reduces only a few gains, whatever n and k are.
//
// With a budget, nodes rank by gain per cost, and the list is made again when its leaders no longer fit. The
// optimum is then at most the score of a prefix of the seeds, plus a fractional knapsack of the remaining
// gains that fills the whole budget.
#pragma once

#include <vector>

#include "selection/greedy/node_counts.hpp"

namespace tcim {

struct GreedyResult {
  std::vector<NodeId> seeds;
  std::vector<Score> gains;
  // With GreedyOptions::bound_optimum, no k seeds score more on this pool: the least, over prefixes that hold
  // all the first seeds, of a prefix's score plus the k largest gains after it. With a budget, those are a
  // fractional knapsack of the gains.
  Score optimum_bound = 0;
  int widenings = 0;
  // With a budget: whether a node that does not fit beside the first seeds might win more without them. The
  // caller should then try again with fewer first seeds.
  bool one_may_be_better = false;

  // The share of the best possible score on this pool that the seeds are known to have.
  double proved_share() const {
    return optimum_bound > 0 ? in_samples(sum_of(gains)) / in_samples(optimum_bound) : 1;
  }
};

struct GreedyOptions {
  // Bounding the optimum from one prefix of the seeds needs the k largest gains. So if k is above this
  // number, only about this many evenly spaced prefixes are tried.
  static constexpr NodeId kMostBoundedPrefixes = 50;

  std::span<const NodeId> first_seeds = {};  // taken whatever they gain; at most k
  bool bound_optimum = false;
  CountingOptions counting{};
};

// With a budget it takes the most gain per cost that still fits, until nothing fits. If that leaves out the
// best single node, it runs again from that node, and returns the better of the two.
GreedyResult pick_greedily(const Problem& problem, const SamplePool& pool, const GreedyOptions& options = {});

// What each of these seeds adds to those before it, on the whole pool.
std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds);

}  // namespace tcim
