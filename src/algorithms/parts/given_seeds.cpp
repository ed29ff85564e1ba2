// The shares of seeds that were picked in some other way: for an evaluation, a comparison, or an ordinary
// selection.
#include "algorithms/parts/parts.hpp"
#include "coverage/scoring.hpp"

namespace tcim {
namespace {

// A share gets about as many samples as served the total, or a few million.
std::uint64_t samples_for_each(std::uint64_t samples, std::size_t parts) {
  return std::max(samples, std::uint64_t{1} << 22) / parts;
}

ShareTable shares_in_scenarios(const Problem& problem, std::span<const Part> scenarios,
                               std::vector<Seeds> lists, std::uint64_t samples) {
  ShareTable table(problem, std::move(lists), scenarios.size(), kGainPrecision);
  for (const Part& scenario : scenarios) table.add(scenario, samples_for_each(samples, 1));
  return table;
}

}  // namespace

ShareTable shares_of_groups(const Problem& problem, const Grouping& grouping, std::vector<Seeds> lists,
                            std::uint64_t samples) {
  const std::size_t groups = grouping.names.size() - 1;
  ShareTable table(problem, std::move(lists), groups, kGainPrecision);
  for_each_group(problem.for_sampling(), grouping,
                 [&](const Part& group) { table.add(group, samples_for_each(samples, groups)); });
  return table;
}

void evaluate_scenarios(const Problem& problem, std::span<const ScenarioProblem> scenarios,
                        std::span<const Part> parts, const Seeds& seeds, Evaluation& evaluation) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto gain_of = [](const Evaluation& found) {
      return std::pair(found.gain, found.gain_standard_error);
    };
    const auto [gain, error] = gain_of(i == 0 ? evaluation : evaluation_of(scenarios[i].problem, seeds, {}));
    Seeds reference = parts[i].reference;
    std::ranges::sort(reference);
    const auto [best, best_error] = gain_of(evaluation_of(scenarios[i].problem, reference, {}));
    const double share = best > 0 ? gain / best : 1;
    evaluation.scenarios.push_back(
        {parts[i].name, share,
         best > 0 ? std::sqrt(error * error + share * share * best_error * best_error) / best : 1, 0, gain,
         best});
  }
  const Share& lowest = *std::ranges::min_element(evaluation.scenarios, {}, &Share::share);
  evaluation.worst = {lowest.name, lowest.share,
                      shares_in_scenarios(problem, parts, {seeds}, 0).worst(0).lower};
}

ComparisonAnswer compare_with_shares(const Problem& problem, std::span<SeedList> lists,
                                     const ComparisonGoal& goal, std::span<const ScenarioProblem> scenarios,
                                     const Grouping* grouping) {
  InnerRuns runs(problem);
  const std::vector<Part> parts = scenario_parts(runs, scenarios);
  for (SeedList& list : lists) {
    if (parts.empty() || list.algorithm != Algorithm::Tcim) continue;
    list.seeds = select_for_scenarios(runs, parts).picked;
    list.algorithm.reset();
  }
  ComparisonAnswer answer = compare_lists(problem, lists, goal);
  std::vector<Seeds> seeds;
  for (const SeedList& list : lists) seeds.push_back(list.seeds);
  const auto fill_in = [&](std::vector<Share> ContenderScore::*shares, const ShareTable& table) {
    for (std::size_t list = 0; list < lists.size(); ++list) {
      answer.contenders[list].*shares = table.shares(list);
      answer.contenders[list].worst = table.worst(list);
    }
  };
  if (grouping != nullptr)
    fill_in(&ContenderScore::groups, shares_of_groups(problem, *grouping, seeds, answer.samples));
  if (!parts.empty())
    fill_in(&ContenderScore::scenarios, shares_in_scenarios(problem, parts, seeds, answer.samples));
  return answer;
}

}  // namespace tcim
