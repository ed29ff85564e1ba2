#include "library/picking.hpp"

#include "base/option_words.hpp"
#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "evaluation/reverse_evaluator.hpp"
#include "heuristics/heuristic.hpp"
#include "models/built_in.hpp"
#include "selection/algorithms.hpp"
#include "simulation/baselines.hpp"

namespace tcim {
namespace {

// Millions of seeds, as labels and as a report, outweigh the graph.
void require_room_for_answer(const Call& call, const GraphData& graph, NodeId k) {
  const auto label = static_cast<double>(graph.labels[graph.nodes() / 2].size());
  const double each = call.cluster.is_root() ? 220 + 5 * label : 64 + label;
  const MemoryAdvice advice(call, "pass a smaller <<k>>, or allow each machine more memory");
  MemoryBudget(call).require(each * k, counted(k, "seed"));
}

Selection nothing_to_gain(const Question& question, const SelectOptions& options) {
  Selection selection;
  if (options.algorithm == Algorithm::Tcim && !options.samples) selection.gap = {0, 0, true};
  if (question.identity.is_the_papers()) return selection;
  selection.certificate = {0, 0, 0, false};
  const double own = question.timing.starts_too_late() ? 0 : question.value_of(question.own);
  question.objective.record(question, {own, 0, 0}, selection);
  return selection;
}

// The baselines' simulations know only the paper's question.
bool suits_baselines(const GraphData& graph, const Question& question) {
  return question.identity.is_the_papers() && !question.timing.has_lengths && !graph.partitioning &&
         is_built_in(question.rule);
}

Selection select_by_heuristic(const Problem& problem, const Heuristic& heuristic,
                              const SelectOptions& options) {
  Stopwatch clock;
  const std::vector<NodeId> seeds = pick_by_heuristic(problem, heuristic, options.seed);
  const double picking_seconds = clock.lap();
  // Single discount is one of the paper's baselines, and on its question is scored as those are.
  const bool simulates =
      options.algorithm == Algorithm::SingleDiscount && suits_baselines(problem.graph, problem.question);
  Selection selection = simulates ? select_by_baseline(problem.call, problem.graph, problem.question,
                                                       problem.k(), options, seeds)
                                  : gains_in_reverse(problem, seeds, options);
  selection.effort.select_seconds = picking_seconds;
  selection.effort.sample_seconds = clock.lap();
  return selection;
}

}  // namespace

Constraint constraint_of(const Call& call, const Question& question, const SelectOptions& options) {
  if (question.candidates() == 0 && (options.candidates || !options.exclude.empty() || options.costs)) {
    refuse("no node is left to pick: all that {} allows are seeds already, or barred; allow more",
           options.candidates ? "<<candidates>>"
           : options.costs    ? "<<costs>>"
                              : "<<exclude>>");
  }
  if (options.budget) {
    const Constraint knapsack = Constraint::knapsack(question, *options.budget);
    if (knapsack.seed_count() == 0)
      refuse("<<budget={}>> is below every cost in <<costs>> of a node that may be picked; raise it",
             *options.budget);
    return knapsack;
  }
  const NodeId most = question.candidates();
  if (options.k >= most)
    call.warn(fmt::format("<<k>> is {} and only {} may be picked, so all are taken", options.k,
                          counted(most, "node")));
  return Constraint::cardinality(question, static_cast<NodeId>(std::min<std::uint64_t>(options.k, most)));
}

bool can_gain(const Call& call, const GraphData& graph, const Question& question) {
  return question.most_to_win() > 0 && question.objective.needs_samples(call, graph, question);
}

Selection pick_seeds(const Call& call, const GraphData& graph, const Question& question,
                     const Constraint& constraint, const SelectOptions& options, bool measures_gains) {
  const NodeId k = constraint.seed_count();
  const bool simulates = picks_by_simulation(options.algorithm);
  if (simulates && question.timing.has_lengths)
    refuse(
        "the baselines that simulate take every length as 1; pass <<lengths=none>>, or choose tcim or a "
        "heuristic");
  if (simulates && graph.partitioning)
    refuse(
        "the baselines that simulate need every out-edge on each machine; pass <<placement=replicated>>, or "
        "choose tcim or a heuristic");
  if (!can_gain(call, graph, question)) return nothing_to_gain(question, options);
  require_room_for_answer(call, graph, k);
  if (simulates) return select_by_baseline(call, graph, question, k, options);

  const GraphData drawable = question.diffusion.prepare_for_sampling(call, graph);
  const Problem problem{call, drawable, question, constraint, MemoryBudget(call), measures_gains};
  const Heuristic* const heuristic = find_heuristic(options.algorithm);
  Selection selection = heuristic != nullptr ? select_by_heuristic(problem, *heuristic, options)
                                             : select_by_sampling(problem, options);
  if (options.budget) add_costs(question, graph.labels, *options.budget, selection);
  return selection;
}

}  // namespace tcim
