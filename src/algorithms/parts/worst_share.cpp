// The answers to both questions: seeds that raise the worst share, their shares on fresh samples, and the
// bounds.
#include "algorithms/parts/parts.hpp"
#include "coverage/formulas.hpp"

namespace tcim {
namespace {

// A share is measured twice as well as its pool knew it, unless time has run out.
constexpr double kSharePrecision = kGainPrecision / 2;
std::uint64_t samples_to_measure(const InnerRuns& runs, const Finalists& picks, std::size_t part) {
  return (runs.summary.ran_out_of_time ? 1 : 4) * std::max<std::uint64_t>(picks.pool_sizes[part], 1 << 14);
}

std::vector<Share> beside_ordinary(const ShareTable& table, std::size_t list, std::size_t ordinary) {
  std::vector<Share> shares = table.shares(list);
  for (std::size_t i = 0; i < shares.size(); ++i) shares[i].ordinary_share = table.shares(ordinary)[i].share;
  return shares;
}

// For any weights that sum to 1, the worst share is at most the weighted sum of the shares. That is an
// ordinary question with values, whose best gain a gap bounds on samples of its own.
double most_weighted_gain(InnerRuns& runs, const Problem& drawable, const Grouping& grouping,
                          std::span<const Part> groups, std::span<const double> weights) {
  Seeds nodes;
  std::vector<double> values;
  for (NodeId node = 0; node < grouping.group_of.size(); ++node) {
    const double value = drawable.question.value_of({&node, 1});
    if (grouping.group_of[node] == 0 || value == 0) continue;
    nodes.push_back(node);
    values.push_back(weights[grouping.group_of[node] - 1] *
                     (value / groups[grouping.group_of[node] - 1].value));
  }
  const Question weighted = drawable.question.with_values({drawable.graph.nodes(), nodes, values});
  Problem problem = runs.adopt(drawable.asking(weighted), "bound");
  problem.method.ell =
      (ShareTable::log_odds(runs.whole) + kLn2) / portable::log(std::max<double>(drawable.graph.nodes(), 2));
  if (problem.method.absolute_gap) *problem.method.absolute_gap /= drawable.question.total_value();
  return runs.select(problem, 1).certificate.value().upper;
}

}  // namespace

Answer select_for_groups(const Problem& problem, const Grouping& grouping, double least) {
  InnerRuns runs(problem);
  const Problem drawable = runs.adopt(problem.for_sampling());
  const Seeds ordinary = runs.select(drawable, 1.0 / 3).picked;
  std::vector<Part> parts;
  for_each_group(drawable, grouping, [&](Part group) { parts.push_back(std::move(group)); });
  const std::size_t groups = parts.size();
  parts.emplace_back("", drawable).reference = ordinary;
  const Finalists picks = ordinary.empty()
                              ? Finalists{{ordinary}, {}, std::vector<std::uint64_t>(parts.size())}
                              : pick_in_rounds(runs, parts, least);

  Stopwatch clock;
  std::vector<Seeds> lists = picks.lists;
  lists.push_back(ordinary);
  ShareTable table(problem, lists, groups, kSharePrecision);
  for (std::size_t i = 0; i < groups; ++i) table.add(parts[i], samples_to_measure(runs, picks, i));
  const auto is_reached_by = [&](std::size_t list) {
    return std::ranges::all_of(table.shares(list),
                               [&](const Share& one) { return one.share + 2 * one.standard_error >= least; });
  };
  std::size_t chosen = picks.lists.size() > 1 && is_reached_by(1) ? 1 : 0;
  // Where the groups cost nothing, the ordinary seeds are the better ones, as more samples picked them.
  if (table.worst(lists.size() - 1).share >= std::min(least, table.worst(chosen).share)) {
    chosen = lists.size() - 1;
    runs.summary.sentinels = 0;
  }
  Worst worst = table.worst(chosen);
  if (least != kLargestShare) worst.reached = is_reached_by(chosen);
  const double measuring_seconds = clock.lap();

  const std::span<const double> before = table.most_before();
  worst.upper = ordinary.empty()
                    ? std::ranges::min(before)
                    : std::min(1.0, std::inner_product(
                                        before.begin(), before.end(), picks.weights.begin(),
                                        most_weighted_gain(runs, drawable, grouping, parts, picks.weights)));
  Answer answer = runs.summary;
  answer.effort.prove_seconds = clock.lap();
  answer.picked = lists[chosen];
  ShareTable totals(problem, {answer.picked}, 1, kSharePrecision);
  totals.add(parts.back(), samples_to_measure(runs, picks, groups), &answer);
  answer.effort.sample_seconds += measuring_seconds + clock.lap();
  answer.groups = beside_ordinary(table, chosen, lists.size() - 1);
  answer.worst = worst;
  answer.unconstrained = {totals.shares(0)[0].best, table.worst(lists.size() - 1).share};
  add_costs_and_value(problem, answer);
  return answer;
}

Answer select_for_scenarios(InnerRuns& runs, std::span<const Part> scenarios) {
  const Finalists picks = pick_in_rounds(runs, scenarios, kLargestShare);
  Answer answer = runs.summary;
  answer.picked = picks.lists[0];
  const Stopwatch clock;
  ShareTable table(runs.whole, {answer.picked, scenarios[0].reference}, scenarios.size(), kSharePrecision);
  for (std::size_t i = 0; i < scenarios.size(); ++i)
    table.add(scenarios[i], samples_to_measure(runs, picks, i), i == 0 ? &answer : nullptr);
  answer.scenarios = beside_ordinary(table, 0, 1);
  answer.worst = table.worst(0);
  answer.effort.sample_seconds += clock.seconds();
  add_costs_and_value(runs.whole, answer);
  return answer;
}

}  // namespace tcim
