#include "tcim/select.hpp"

#include <numeric>

#include "base/option_words.hpp"
#include "base/text.hpp"
#include "evaluation/reverse_evaluator.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/graph_state.hpp"
#include "library/parameters.hpp"
#include "library/terms.hpp"
#include "question/seed_values.hpp"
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

Selection nothing_to_gain(const Question& question, const SelectOptions& options) {
  Selection selection;
  if (options.algorithm == Algorithm::Tcim && !options.samples) selection.gap = {0, 0, true};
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
    return nothing_to_gain(question, options);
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

// Earlier releases did not cap the values, and their checkpoints are resumed as they were begun.
bool holds_checkpoint_of(const Call& call, const std::filesystem::path& folder,
                         const QuestionIdentity& question) {
  bool holds = false;
  call.cluster.on_root([&] {
    if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored)) return;
    const std::optional<CheckpointIdentity> identity = CheckpointFolder::survey(folder).identity;
    holds = identity && identity->question == question;
  });
  return call.cluster.any(holds);
}

// Roots are drawn by value, so a seed that is worth more than all other nodes would waste most samples. Such
// seeds are sampled at a lower value, and the rest of their value is added to the spreads afterwards.
Selection answer_with_capped_seeds(const Call& call, const GraphData& graph, const Question& question,
                                   const SelectOptions& options) {
  const std::optional<SplitValues> split = split_values_of_seeds(question);
  if (!split || holds_checkpoint_of(call, options.checkpoint, question.identity))
    return answer(call, graph, question, options);
  Selection selection = answer(call, graph, question.with_values(split->capped), options);
  const Question rest = question.with_values(split->rest);
  // With a head start, the rival may take an own seed before it starts.
  Evaluation own{.spread = question.timing.starts_too_late() ? 0 : rest.value_of(rest.own), .adoption = {}};
  double lost = 0;
  if (rest.safe_own().empty() && rest.value_of(rest.own) > 0) {
    own = score_in_reverse(call, graph, rest, {}, {.seeds = {}, .rival = {}, .seed = options.seed});
    lost = own.rival_spread - rest.value_of(rest.rival.members());
  }
  Selection more;
  rest.objective.record(rest, {own.spread, lost, lost}, more);
  selection.spread += more.spread;
  selection.rival_spread += more.rival_spread;
  selection.rival_spread_before += more.rival_spread_before;
  return selection;
}

}  // namespace

Selection select(const Graph& graph, const SelectOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Selection selection;
  const auto work = [&](const Call& call) {
    check_values(options);
    require_room_for_parameters(call, options_of(options));
    selection = answer_with_capped_seeds(call, state.data, question_of(call, state, options), options);
    complete_effort(call.cluster, clock.seconds(), selection.effort);
  };
  run_call(state.context, work,
           {options.memory, {{options.threads, true}}, !options.checkpoint.empty(), options.time_limit});
  return selection;
}

void SelectOptions::check(const Context& context) const {
  run_call(context, [&](const Call& call) {
    check_values(*this);
    if (!checkpoint.empty()) call.cluster.on_root([&] { check_checkpoint_folder(checkpoint); });
  });
}

}  // namespace tcim
