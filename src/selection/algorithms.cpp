#include "selection/algorithms.hpp"

#include "base/text.hpp"

namespace tcim {

Selection select_by_sampling(const Problem& problem, const SelectOptions& options) {
  problem.memory.require(0, "the graph alone", "give each machine more memory");
  SampleSupply supply(problem, options.seed, options.checkpoint, options.checkpoint_every);
  const auto algorithm = options.algorithm == Algorithm::Tcim ? select_by_tcim : select_by_opim;
  Selection selection = algorithm(problem, supply, options);

  const Resumed resumed = supply.resumed();
  if (resumed.samples > 0)
    problem.call.note(fmt::format("kept {} from the checkpoint", counted(resumed.samples, "sample")));
  selection.effort.resumed_samples = resumed.samples;
  selection.assumes_unrelated_rival = resumed.ignore_the_question && !problem.question.rival.empty();
  return selection;
}

void report_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds,
                  std::span<const Score> gains, Selection& selection) {
  selection.seeds = problem.graph.labels.of(seeds);
  for (const Score gain : gains) selection.gains.push_back(problem.spread_of(in_samples(gain), pool.count));
  selection.spread = problem.spread_of(in_samples(sum_of(gains)), pool.count);
}

}  // namespace tcim
