// The greedy over samples that are spread across ranks, for every model.
//
// After one count over all nodes (GainCeilings), only the leading candidates are indexed (Shortlist), and
// each iteration reduces their exact gains with MPI_Allreduce. Whenever a node outside could reach the
// leader, the candidates are widened. So the seeds are those of the whole vector, and an iteration costs
// nothing in n.
#pragma once

#include <vector>

#include "selection/greedy/node_counts.hpp"

namespace tcim {

struct GreedyResult {
  std::vector<NodeId> seeds;
  std::vector<Score> gains;
  // With GreedyOptions::bound_optimum, no k seeds score more on this pool: the least, over the prefixes, of a
  // prefix's score plus the k largest gains after it.
  Score optimum_bound = 0;
  int widenings = 0;
};

struct GreedyOptions {
  bool bound_optimum = false;
  CountingOptions counting{};
};

GreedyResult pick_greedily(const Problem& problem, const SamplePool& pool, const GreedyOptions& options = {});

// What each of these seeds adds to those before it, on the whole pool.
std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds);

}  // namespace tcim
