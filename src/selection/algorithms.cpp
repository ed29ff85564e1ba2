#include "selection/algorithms.hpp"

#include "base/text.hpp"

namespace tcim {

Selection select_by_sampling(const Problem& problem, const SelectOptions& options) {
  SampleSupply supply(problem, options.seed, options.checkpoint, options.checkpoint_every);
  const auto algorithm = options.algorithm == Algorithm::Tcim ? select_by_tcim : select_by_opim;
  Selection selection;
  supply.run_and_save([&] { selection = algorithm(problem, supply, options); });

  const Resumed resumed = supply.resumed();
  if (resumed.samples > 0)
    problem.call.note(fmt::format("kept {} from the checkpoint", counted(resumed.samples, "sample")));
  selection.effort.resumed_samples = resumed.samples;
  selection.assumes_unrelated_rival = resumed.ignore_the_question && !problem.question.rival.empty();
  return selection;
}

void drop_last_sentinel(const Problem& problem, Sentinels& sentinels, SampleSupply& supply) {
  problem.call.note(
      fmt::format("'{}' was picked ahead, but stands in the way of the proof; sampling again without that",
                  problem.graph.labels[sentinels.back().node]));
  sentinels.pop_back();
  supply.set_sentinels(nodes_of(sentinels));
}

void report_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds,
                  std::vector<Score> gains, std::size_t sentinels, std::uint64_t seed, Selection& selection) {
  split_among_sentinels(problem, seed, seeds.first(sentinels), pool.count, std::span(gains).first(sentinels));
  selection.sentinels = sentinels;
  selection.seeds = problem.graph.labels.of(seeds);
  for (const Score gain : gains) selection.gains.push_back(problem.spread_of(in_samples(gain), pool.count));
  selection.spread = problem.spread_of(in_samples(sum_of(gains)), pool.count);
}

}  // namespace tcim
