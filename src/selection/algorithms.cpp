#include "selection/algorithms.hpp"

#include "base/text.hpp"
#include "selection/greedy/gain_index.hpp"

namespace tcim {

Selection select_by_sampling(const Problem& problem, const SelectOptions& options) {
  SampleSupply supply(problem, options.seed, options.checkpoint, options.checkpoint_every);
  const bool by_gap = stops_by_gap(options, problem.question.identity.is_the_papers());
  auto algorithm = options.algorithm == Algorithm::Tcim ? select_by_tcim : select_in_rounds;
  if (by_gap) algorithm = problem.constraint.has_choice() ? select_in_rounds : take_all_candidates;
  Selection selection;
  supply.run_and_save([&] { selection = algorithm(problem, supply, options); });

  const Resumed resumed = supply.resumed();
  if (resumed.samples > 0)
    problem.call.note(fmt::format("kept {} from the checkpoint", counted(resumed.samples, "sample")));
  selection.effort.resumed_samples = resumed.samples;
  selection.assumes_unrelated_rival = resumed.ignore_the_question && !problem.question.rival.empty();
  return selection;
}

void report_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds,
                  std::vector<Score> gains, const Sentinels* sentinels, Selection& selection) {
  const auto amount = [&](Score score) { return problem.spread_of(in_samples(score), pool.count); };
  if (sentinels != nullptr) {
    sentinels->split_gain(pool.count, gains);
    selection.sentinels = sentinels->nodes().size();
  }
  selection.seeds = problem.graph.labels.of(seeds);
  for (const Score gain : gains) selection.gains.push_back(amount(gain));
  selection.gain = amount(sum_of(gains));

  const Question& question = problem.question;
  enum Sum { Own, Counted };
  std::array<Score, 2> sums{};
  if (!question.own.empty()) sums[Own] = sum_of(SeedScorer(problem, question.own, {}).gains(pool.blocks));
  for (const SampleBlock& block : pool.blocks)
    sums[Counted] += static_cast<Score>(block.range.size() - block.blanks()) * kWholeScore;
  problem.call.cluster.sum(sums);
  const Score won = sums[Own] + sum_of(gains);
  question.objective.record(
      question, {amount(won), amount(sums[Counted] - sums[Own]), amount(sums[Counted] - won)}, selection);
}

}  // namespace tcim
