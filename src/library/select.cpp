#include "tcim/select.hpp"

#include <numeric>

#include "base/option_words.hpp"
#include "base/text.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/graph_state.hpp"
#include "library/terms.hpp"
#include "selection/algorithms.hpp"
#include "simulation/baselines.hpp"
#include "storage/checkpoint_folder.hpp"

namespace tcim {
namespace {

// Millions of seeds, as labels and as a report, outweigh the graph.
void require_room_for_answer(const Call& call, const GraphData& graph, NodeId k) {
  const auto label = static_cast<double>(graph.labels[graph.nodes() / 2].size());
  const double each = call.cluster.is_root() ? 220 + 5 * label : 64 + label;
  const MemoryAdvice advice(call, "pass a smaller <<k>>, or allow each machine more memory");
  MemoryBudget(call).require(each * k, counted(k, "seed"));
}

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

Selection nothing_to_gain(const Question& question) {
  Selection selection;
  if (question.identity.is_the_papers()) return selection;
  selection.certificate = {0, 0, 0, false};
  const double own = question.timing.starts_too_late() ? 0 : question.value_of(question.own);
  question.objective.record(question, {own, 0, 0}, selection);
  return selection;
}

Selection answer(const Call& call, const GraphData& graph, const Question& question,
                 const SelectOptions& options) {
  const Constraint constraint = constraint_of(call, question, options);
  const NodeId k = constraint.seed_count();
  if (is_baseline(options.algorithm) && question.timing.has_lengths)
    refuse("the baselines take every length as 1; pass <<lengths=none>>, or <<algorithm=tcim>> or opim");
  if (is_baseline(options.algorithm) && graph.partitioning)
    refuse(
        "the baselines need every out-edge on each machine; pass <<placement=replicated>>, or "
        "<<algorithm=tcim>> or opim");
  if (question.most_to_win() == 0 || !question.objective.needs_samples(call, graph, question))
    return nothing_to_gain(question);
  require_room_for_answer(call, graph, k);
  if (is_baseline(options.algorithm)) return select_by_baseline(call, graph, question, k, options);
  const GraphData drawable = question.diffusion.prepare_for_sampling(call, graph);
  Selection selection =
      select_by_sampling({call, drawable, question, constraint, MemoryBudget(call)}, options);
  // Rounding may lift the sum a hair above the budget.
  selection.cost = std::min(std::accumulate(selection.costs.begin(), selection.costs.end(), 0.0),
                            options.budget.value_or(0));
  return selection;
}

}  // namespace

Selection select(const Graph& graph, const SelectOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Selection selection;
  const auto work = [&](const Call& call) {
    check_values(options);
    selection = answer(call, state.data, question_of(call, state, options), options);
    complete_effort(call.cluster, clock.seconds(), selection.effort);
  };
  run_call(state.context, work, {options.memory, !options.checkpoint.empty()});
  return selection;
}

void SelectOptions::check(const Context& context) const {
  run_call(context, [&](const Call& call) {
    check_values(*this);
    if (!checkpoint.empty()) call.cluster.on_root([&] { check_checkpoint_folder(checkpoint); });
  });
}

}  // namespace tcim
