#include "algorithms/algorithms.hpp"
#include "coverage/list_scorer.hpp"

namespace tcim {
namespace {

// The answer has its gains as the samples show them, and their error.
void complete(const Problem& problem, const GreedyResult& picked, const Sentinels* sentinels, double own,
              double unwon_before, Answer& answer) {
  const Question& question = problem.question;
  if (sentinels != nullptr) {
    sentinels->split_gain(answer.gain_samples, answer.gains);
    answer.sentinels = sentinels->nodes().size();
  }
  // By chance, an estimate may lie above what is known to be possible.
  const double most = answer.certificate ? answer.certificate->upper : question.most_to_win();
  for (double& gain : answer.gains) gain *= answer.gain > most ? most / answer.gain : 1;
  answer.gain = std::min(answer.gain, most);
  answer.picked = picked.seeds;
  answer.set_spreads(question, {own + answer.gain, unwon_before, std::max(0.0, unwon_before - answer.gain)});
}

}  // namespace

void measure_gains(const Problem& problem, const GreedyResult& picked, const GainPlan& plan, Answer& answer) {
  constexpr double kSpare = 1.05;  // So that one step is usually enough.
  constexpr std::string_view kPhase = "measuring the gain";
  const auto pool = static_cast<double>(plan.picking_samples);
  const double share = in_samples(sum_of(picked.gains)) / pool;
  if (!problem.method.measures_gains) {
    answer.picked = picked.seeds;
    answer.gain = problem.spread_of(share, 1);
    return;
  }
  // Every prefix of the seeds has the first, so a search may end there.
  const bool has_sentinels = plan.sentinels != nullptr && !plan.sentinels->nodes().empty();
  ListScorer scorer(problem, {picked.seeds},
                    problem.key_of(plan.checking != nullptr ? Stream::Validate : Stream::Scoring),
                    has_sentinels ? plan.sentinels->nodes() : std::span(picked.seeds).first(1));
  if (plan.checking != nullptr) scorer.start_with(*plan.checking);

  // The picking pool says whether the goal is within reach. Asking the samples that measure would bias them.
  const double needed = (1 - share) / (share * kGainPrecision * kGainPrecision);
  const std::uint64_t most = std::min(scorer.samples() + answer.samples, kMostSamples);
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

  scorer.fill_in(answer);
  const ListScorer::Totals totals = scorer.totals(0);
  complete(problem, picked, plan.sentinels, totals.won.mean - answer.gain, totals.unwon_before.mean, answer);
}

void report_picking_gains(const Problem& problem, const GreedyResult& picked, const SamplePool& pool,
                          const Sentinels& sentinels, Answer& answer) {
  const auto amount = [&](Score score) { return problem.spread_of(in_samples(score), pool.size()); };
  const Question& question = problem.question;
  const Score own = question.own.empty() ? 0 : sum_of(score_seeds(problem, pool, question.own, {}));
  const Score counted =
      static_cast<Score>(problem.call.cluster.sum_of(pool.held() - pool.blanks())) * kWholeScore;
  for (const Score gain : picked.gains) answer.gains.push_back(amount(gain));
  answer.gain = amount(sum_of(picked.gains));
  // A score between 0 and 1 varies no more than a coin with its mean. One imagined win and one loss keep the
  // error above 0 where all samples happen to agree.
  const auto samples = static_cast<double>(pool.size());
  const double share = (in_samples(sum_of(picked.gains)) + 1) / (samples + 2);
  answer.gain_standard_error = problem.spread_of(std::sqrt(samples * share * (1 - share)), pool.size());
  answer.gain_samples = pool.size();
  complete(problem, picked, &sentinels, amount(own), amount(counted - own), answer);
}

}  // namespace tcim
