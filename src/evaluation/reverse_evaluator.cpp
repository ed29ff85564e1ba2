#include "evaluation/reverse_evaluator.hpp"

#include <map>

#include "selection/list_scorer.hpp"

namespace tcim {
namespace {

// A simulation looks at every node, and a sample at one.
constexpr std::uint64_t kSamplesPerRun = 100;
constexpr std::string_view kScoringPhase = "scoring by reverse samples";

}  // namespace

Evaluation score_in_reverse(const Call& call, const GraphData& graph, const Question& question,
                            std::span<const NodeId> seeds, const EvaluateOptions& options,
                            const Grouping* grouping) {
  struct Estimates : ListScorer::Totals {
    Estimate gain;
  };
  const GraphData drawable = question.diffusion.prepare_for_sampling(call, graph);
  const std::uint64_t samples = kSamplesPerRun * options.runs;
  std::map<Objective, Estimates> estimates;
  std::vector<GroupScore> groups = grouping != nullptr ? grouping->rows(question) : std::vector<GroupScore>();
  for (const NodeId node : question.rival.members().first(groups.empty() ? 0 : question.rival.size()))
    groups[grouping->group_of[node]].rival_spread +=
        question.rival.chance_of(node) * question.value_of({&node, 1});
  for (const Objective objective : {Objective::Spread, Objective::Block, question.objective.traits.id}) {
    const auto [found, is_new] = estimates.try_emplace(objective);
    if (!is_new) continue;
    const Question asked = question.for_scoring(objective);
    if (question.rival.empty() && (!asked.objective.counts(false) || question.timing.starts_too_late()))
      continue;
    const Problem problem{call, drawable, asked, Constraint::cardinality(asked, 1), MemoryBudget(call)};
    ListScorer scorer(problem, {{seeds.begin(), seeds.end()}}, asked.key_of(Stream::Score, options.seed),
                      seeds, grouping);
    scorer.grow_to(samples, kScoringPhase);
    found->second = {scorer.totals(0), scorer.gain(0)};
    for (std::size_t group = 0; group < groups.size(); ++group) {
      const ListScorer::GroupPart part = scorer.part_of(group);
      if (objective == Objective::Spread) groups[group].spread = part.won;
      if (objective == Objective::Block) groups[group].rival_spread += part.unwon;
      if (objective == question.objective.traits.id) groups[group].gain = part.gain;
    }
  }
  const Estimates& ours = estimates[Objective::Spread];
  const Estimates& rivals = estimates[Objective::Block];
  const Estimate gain = estimates[question.objective.traits.id].gain;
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

Selection gains_in_reverse(const Problem& problem, std::span<const NodeId> seeds,
                           const SelectOptions& options) {
  constexpr std::uint64_t kMostGrowth = 16;
  const Question& question = problem.question;
  ListScorer scorer(problem, {{seeds.begin(), seeds.end()}}, question.key_of(Stream::Score, options.seed),
                    seeds.first(1));
  const std::uint64_t first = std::min(kSamplesPerRun * options.runs, kMostSamples / kMostGrowth);
  do {
    scorer.grow_to(std::max(first, 2 * scorer.samples()), kScoringPhase);
  } while (scorer.samples_won(0) < static_cast<double>(options.runs) &&
           scorer.samples() < kMostGrowth * first);

  Selection selection;
  selection.seeds = problem.graph.labels.of(seeds);
  for (const Estimate& point : scorer.curve(0))
    selection.gains.push_back(point.mean - std::exchange(selection.gain, point.mean));
  const ListScorer::Totals totals = scorer.totals(0);
  question.objective.record(question, {totals.won.mean, totals.unwon_before.mean, totals.unwon.mean},
                            selection);
  selection.gain_standard_error = scorer.gain(0).standard_error;
  selection.samples = selection.gain_samples = scorer.samples();
  return selection;
}

}  // namespace tcim
