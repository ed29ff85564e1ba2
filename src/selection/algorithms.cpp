#include "selection/algorithms.hpp"

#include <numeric>

namespace tcim {

void report_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds,
                  std::span<const Score> gains, Selection& selection) {
  for (const NodeId seed : seeds) selection.seeds.push_back(problem.graph.labels[seed]);
  for (const Score gain : gains) selection.gains.push_back(problem.in_nodes(gain, pool.count));
  selection.spread = problem.in_nodes(std::accumulate(gains.begin(), gains.end(), Score{0}), pool.count);
}

}  // namespace tcim
