#include "coverage/scoring.hpp"

#include <map>

#include "coverage/list_scorer.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

// A simulation looks at every node, and a sample at one.
constexpr std::uint64_t kSamplesPerRun = 100;
constexpr std::string_view kScoringPhase = "scoring by reverse samples";

// Each side's spread has an objective whose samples show it.
struct ObjectiveScorer {
  ObjectiveScorer(const Problem& drawable, Objective objective, std::span<const NodeId> seeds,
                  const Grouping* grouping)
      : asked(drawable.question.for_scoring(objective)),
        problem(drawable.asking(asked)),
        scorer(problem, {{seeds.begin(), seeds.end()}}, problem.key_of(Stream::Scoring), seeds, grouping) {}

  const Question asked;
  const Problem problem;
  ListScorer scorer;
};

}  // namespace

Evaluation score_in_reverse(const Problem& given, std::span<const NodeId> seeds, const Grouping* grouping) {
  const Question& question = given.question;
  const Problem drawable = given.for_sampling();
  std::map<Objective, ObjectiveScorer> scorers;
  for (const Objective objective : {Objective::Spread, Objective::Block, question.objective.id}) {
    if (!question.rival.empty() || (rule_of(objective).counts(false) && !question.timing.starts_too_late()))
      scorers.try_emplace(objective, drawable, objective, seeds, grouping);
  }
  Evaluation found;
  do {
    found.runs = next_runs(given.method, found.runs);
    found.samples = kSamplesPerRun * found.runs;
    found.rival_spread = found.rival_spread_before = question.rival_value();
    for (auto& [objective, one] : scorers) {
      one.scorer.grow_to(*found.samples, kScoringPhase);
      const ListScorer::Totals totals = one.scorer.totals(0);
      if (objective == Objective::Spread)
        std::tie(found.spread, found.standard_error) = std::pair(totals.won.mean, totals.won.standard_error);
      if (objective == question.objective.id)
        std::tie(found.gain, found.gain_standard_error) =
            std::pair(one.scorer.gain(0).mean, one.scorer.gain(0).standard_error);
      if (objective != Objective::Block) continue;
      found.rival_spread += totals.unwon.mean;
      found.rival_standard_error = totals.unwon.standard_error;
      found.rival_spread_before += totals.unwon_before.mean;
    }
  } while (found.runs < given.method.runs && !is_precise(given, !seeds.empty(), found));
  if (grouping == nullptr) return found;

  std::vector<GroupScore>& groups = found.groups = grouping->rows(question);
  for (const NodeId node : question.rival.members())
    groups[grouping->group_of[node]].rival_spread +=
        question.rival.chance_of(node) * question.value_of({&node, 1});
  for (const auto& [objective, one] : scorers) {
    for (std::size_t group = 0; group < groups.size(); ++group) {
      const ListScorer::GroupPart part = one.scorer.part_of(group);
      if (objective == Objective::Spread) groups[group].spread = part.won;
      if (objective == Objective::Block) groups[group].rival_spread += part.unwon;
      if (objective == question.objective.id) groups[group].gain = part.gain;
    }
  }
  return found;
}

Evaluation evaluation_of(const Problem& problem, std::span<const NodeId> seeds, const Details& details) {
  return problem.graph.partitioning ? score_in_reverse(problem, seeds, details.grouping)
                                    : simulate_spread(problem, seeds, details);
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
