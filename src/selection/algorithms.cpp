#include "selection/algorithms.hpp"

#include "base/text.hpp"
#include "selection/greedy/gain_index.hpp"

namespace tcim {

Selection select_by_sampling(const Problem& problem, const SelectOptions& options) {
  SampleSupply supply(problem, options.seed, options.checkpoint, options.checkpoint_every);
  // TCIM's bounds on the optimum hold only for the paper's question.
  const bool needs_certificate = !problem.question.identity.is_the_papers() && !options.samples;
  const auto algorithm =
      options.algorithm == Algorithm::Tcim && !needs_certificate ? select_by_tcim : select_by_opim;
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
  selection.gain = problem.spread_of(in_samples(sum_of(gains)), pool.count);

  const Question& question = problem.question;
  Score before = question.own.empty() ? 0 : sum_of(SeedScorer(problem, question.own, {}).gains(pool.blocks));
  if (question.blocks) {
    // Each sample that is not blank is the rival's, less what the own seeds score.
    before = -before;
    for (const SampleBlock& block : pool.blocks)
      before += static_cast<Score>(block.range.size() - block.blanks()) * kWholeScore;
  }
  if (question.blocks || !question.own.empty()) problem.call.cluster.sum(std::span(&before, 1));
  const auto amount = [&](Score score) { return problem.spread_of(in_samples(score), pool.count); };
  if (question.blocks) {
    selection.rival_spread_before = question.value_of(question.rival.members()) + amount(before);
    selection.rival_spread = question.value_of(question.rival.members()) + amount(before - sum_of(gains));
  } else {
    selection.spread = amount(before + sum_of(gains));
  }
  if (!question.costs) return;
  for (const NodeId node : seeds) selection.costs.push_back(question.cost_of(node));
}

}  // namespace tcim
