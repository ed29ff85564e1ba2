#include "coverage/scoring.hpp"

#include <map>

#include "coverage/list_scorer.hpp"

namespace tcim {
namespace {

// A simulation looks at every node, and a sample at one.
constexpr std::uint64_t kSamplesPerRun = 100;
constexpr std::string_view kScoringPhase = "scoring by reverse samples";

}  // namespace

Evaluation score_in_reverse(const Problem& given, std::span<const NodeId> seeds, const Grouping* grouping) {
  struct Estimates : ListScorer::Totals {
    Estimate gain;
  };
  const Question& question = given.question;
  const Problem drawable = given.for_sampling();
  const std::uint64_t samples = kSamplesPerRun * given.method.runs;
  std::map<Objective, Estimates> estimates;
  std::vector<GroupScore> groups = grouping != nullptr ? grouping->rows(question) : std::vector<GroupScore>();
  for (const NodeId node : question.rival.members().first(groups.empty() ? 0 : question.rival.size()))
    groups[grouping->group_of[node]].rival_spread +=
        question.rival.chance_of(node) * question.value_of({&node, 1});
  for (const Objective objective : {Objective::Spread, Objective::Block, question.objective.id}) {
    const auto [found, is_new] = estimates.try_emplace(objective);
    if (!is_new) continue;
    const Question asked = question.for_scoring(objective);
    if (question.rival.empty() && (!asked.objective.counts(false) || question.timing.starts_too_late()))
      continue;
    const Problem problem = drawable.asking(asked);
    ListScorer scorer(problem, {{seeds.begin(), seeds.end()}}, problem.key_of(Stream::Scoring), seeds,
                      grouping);
    scorer.grow_to(samples, kScoringPhase);
    found->second = {scorer.totals(0), scorer.gain(0)};
    for (std::size_t group = 0; group < groups.size(); ++group) {
      const ListScorer::GroupPart part = scorer.part_of(group);
      if (objective == Objective::Spread) groups[group].spread = part.won;
      if (objective == Objective::Block) groups[group].rival_spread += part.unwon;
      if (objective == question.objective.id) groups[group].gain = part.gain;
    }
  }
  const Estimates& ours = estimates[Objective::Spread];
  const Estimates& rivals = estimates[Objective::Block];
  const Estimate gain = estimates[question.objective.id].gain;
  const double rival_seeds = question.rival_value();
  return {.spread = ours.won.mean,
          .standard_error = ours.won.standard_error,
          .rival_spread = rival_seeds + rivals.unwon.mean,
          .rival_standard_error = rivals.unwon.standard_error,
          .adoption = {},
          .gain = gain.mean,
          .gain_standard_error = gain.standard_error,
          .rival_spread_before = rival_seeds + rivals.unwon_before.mean,
          .samples = samples,
          .groups = std::move(groups)};
}

Answer gains_in_reverse(const Problem& problem, std::span<const NodeId> seeds) {
  constexpr std::uint64_t kMostGrowth = 16;
  const std::uint64_t runs = problem.method.runs;
  ListScorer scorer(problem, {{seeds.begin(), seeds.end()}}, problem.key_of(Stream::Scoring), seeds.first(1));
  const std::uint64_t first = std::min(kSamplesPerRun * runs, kMostSamples / kMostGrowth);
  do {
    scorer.grow_to(std::max(first, 2 * scorer.samples()), kScoringPhase);
  } while (scorer.samples_won(0) < static_cast<double>(runs) && scorer.samples() < kMostGrowth * first);

  Answer answer;
  answer.picked.assign(seeds.begin(), seeds.end());
  scorer.fill_in(answer);
  const ListScorer::Totals totals = scorer.totals(0);
  answer.set_spreads(problem.question, {totals.won.mean, totals.unwon_before.mean, totals.unwon.mean});
  answer.samples = scorer.samples();
  return answer;
}

}  // namespace tcim
