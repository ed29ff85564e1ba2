#include "selection/gain_estimate.hpp"

#include <cmath>

#include "selection/greedy/gain_index.hpp"
#include "selection/list_scorer.hpp"

namespace tcim {
namespace {

// The selection has its gains as the samples show them, and their error.
void complete(const Problem& problem, const GreedyResult& picked, const Sentinels* sentinels, double own,
              double unwon_before, Selection& selection) {
  const Question& question = problem.question;
  if (sentinels != nullptr) {
    sentinels->split_gain(selection.gain_samples, selection.gains);
    selection.sentinels = sentinels->nodes().size();
  }
  // By chance, an estimate may lie above what is known to be possible.
  const double most = selection.certificate ? selection.certificate->upper : question.most_to_win();
  for (double& gain : selection.gains) gain *= selection.gain > most ? most / selection.gain : 1;
  selection.gain = std::min(selection.gain, most);
  selection.seeds = problem.graph.labels.of(picked.seeds);
  question.objective.record(
      question, {own + selection.gain, unwon_before, std::max(0.0, unwon_before - selection.gain)},
      selection);
}

}  // namespace

void measure_gains(const Problem& problem, const GreedyResult& picked, const GainPlan& plan,
                   Selection& selection) {
  constexpr double kSpare = 1.05;  // So that one step is usually enough.
  constexpr std::string_view kPhase = "measuring the gain";
  const auto pool = static_cast<double>(plan.picking_samples);
  const double share = in_samples(sum_of(picked.gains)) / pool;
  if (!problem.measures_gains) {
    selection.seeds = problem.graph.labels.of(picked.seeds);
    selection.gain = problem.spread_of(share, 1);
    return;
  }
  // Every prefix of the seeds has the first, so a search may end there.
  const bool has_sentinels = plan.sentinels != nullptr && !plan.sentinels->nodes().empty();
  ListScorer scorer(
      problem, {picked.seeds},
      problem.question.key_of(plan.checking != nullptr ? Stream::Validate : Stream::Score, plan.seed),
      has_sentinels ? plan.sentinels->nodes() : std::span(picked.seeds).first(1));
  if (plan.checking != nullptr) scorer.start_with(*plan.checking);

  // The picking pool says whether the goal is within reach. Asking the samples that measure would bias them.
  const double needed = (1 - share) / (share * kGainPrecision * kGainPrecision);
  const std::uint64_t most = std::min(scorer.samples() + selection.samples, kMostSamples);
  const bool is_within_reach = needed <= static_cast<double>(most);
  const auto grow_to = [&](double samples) {
    scorer.grow_to(static_cast<std::uint64_t>(std::min(std::ceil(samples), static_cast<double>(most))),
                   kPhase);
  };
  // A long run deserves more than the least precision.
  if (plan.checking == nullptr) grow_to(is_within_reach ? std::max(kSpare * needed, pool / 8) : pool);
  while (is_within_reach && scorer.samples() < most) {
    const double excess = scorer.gain(0).standard_error / (kGainPrecision * scorer.gain(0).mean);
    if (excess < 1) break;
    grow_to(std::fmin(kSpare * excess * excess, 4) * static_cast<double>(scorer.samples()));
  }

  for (const Estimate& point : scorer.curve(0))
    selection.gains.push_back(point.mean - std::exchange(selection.gain, point.mean));
  selection.gain_standard_error = scorer.gain(0).standard_error;
  selection.gain_samples = scorer.samples();
  const ListScorer::Totals totals = scorer.totals(0);
  complete(problem, picked, plan.sentinels, totals.won.mean - selection.gain, totals.unwon_before.mean,
           selection);
}

void report_picking_gains(const Problem& problem, const GreedyResult& picked, const SamplePool& pool,
                          const Sentinels& sentinels, Selection& selection) {
  const auto amount = [&](Score score) { return problem.spread_of(in_samples(score), pool.count); };
  const std::span<const NodeId> own = problem.question.own;
  enum Sum { Own, Counted };
  std::array<Score, 2> sums{own.empty() ? 0 : sum_of(SeedScorer(problem, own, {}).gains(pool.blocks)), 0};
  for (const SampleBlock& block : pool.blocks)
    sums[Counted] += static_cast<Score>(block.range.size() - block.blanks()) * kWholeScore;
  problem.call.cluster.sum(sums);
  for (const Score gain : picked.gains) selection.gains.push_back(amount(gain));
  selection.gain = amount(sum_of(picked.gains));
  // A score between 0 and 1 varies no more than a coin with its mean. One imagined win and one loss keep the
  // error above 0 where all samples happen to agree.
  const auto samples = static_cast<double>(pool.count);
  const double share = (in_samples(sum_of(picked.gains)) + 1) / (samples + 2);
  selection.gain_standard_error = problem.spread_of(std::sqrt(samples * share * (1 - share)), pool.count);
  selection.gain_samples = pool.count;
  complete(problem, picked, &sentinels, amount(sums[Own]), amount(sums[Counted] - sums[Own]), selection);
}

}  // namespace tcim
