#include "tcim/evaluate.hpp"

#include <cmath>
#include <map>

#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "evaluation/reverse_evaluator.hpp"
#include "graph/look_alikes.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/inheritance.hpp"
#include "library/load_graph.hpp"
#include "library/parameters.hpp"
#include "library/terms.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

// The costs are no part of the question, so they change no estimate.
std::vector<double> costs_of(const Call& call, const GraphState& graph, const Question& question,
                             const NodeSet& seeds, const NodeTable& table) {
  const NodeNumbers prices = numbers_in(graph, table, "costs");
  std::vector<double> costs;
  std::vector<NodeId> unlisted;
  for (const NodeId seed : seeds.members()) {
    const bool is_own = std::ranges::binary_search(question.own, seed);
    costs.push_back(is_own ? 0 : prices.has(seed) ? prices.of(seed) : NAN);
    if (!is_own && !prices.has(seed)) unlisted.push_back(seed);
  }
  if (!unlisted.empty()) {
    call.warn(
        fmt::format("<<costs>> has no price for {}, such as '{}', so the cost is not known; list every seed",
                    counted(unlisted.size(), "seed"), graph.data.labels[unlisted[0]]));
  }
  return costs;
}

void warn_of_look_alikes(const Call& call, const Grouping& grouping) {
  std::map<std::string, std::string_view> seen;
  for (const std::string& name : grouping.names) {
    if (const auto [earlier, is_new] = seen.emplace(folded(name), name); !is_new)
      return call.warn(
          fmt::format("<<groups>> has both '{}' and '{}'; if they are one group, spell them alike",
                      earlier->second, name));
  }
}

Evaluation evaluate_on(const Call& call, const GraphState& graph, const EvaluateOptions& options) {
  const NodeSet named = graph.nodes_named(options.seeds, "seeds");
  const Question question = question_of(call, graph, options);
  check_apart(named.members(), "<<seeds>>", question.rival, graph.data.labels);
  std::vector<NodeId> seeds;
  std::ranges::set_difference(named.members(), question.own, std::back_inserter(seeds));
  if (graph.data.partitioning && (options.adoption || options.timeline)) {
    refuse(
        "{} needs forward simulation, and so every out-edge on each machine; pass "
        "<<placement=replicated>>, or leave it out",
        options.adoption ? "<<adoption_out>>" : "<<timeline_out>>");
  }
  if (graph.data.partitioning)
    call.note(
        "a partitioned graph is not simulated, so the result has no quantiles; <<placement=replicated>> "
        "gives them");
  const std::vector<double> costs =
      options.costs ? costs_of(call, graph, question, named, *options.costs) : std::vector<double>();
  const std::optional<Grouping> grouping =
      options.groups ? std::optional(grouping_in(graph, *options.groups)) : std::nullopt;
  if (grouping) warn_of_look_alikes(call, *grouping);

  Evaluation evaluation = (graph.data.partitioning ? score_in_reverse : simulate_spread)(
      call, graph.data, question, seeds, options, grouping ? &*grouping : nullptr);
  std::erase_if(evaluation.groups, [](const GroupScore& group) { return group.size == 0; });
  evaluation.seed_value = question.value_of(seeds);
  evaluation.costs = costs;
  for (const double cost : costs) evaluation.cost += cost;
  return evaluation;
}

}  // namespace

void EvaluateOptions::check() const { check_values(*this); }

void EvaluateOptions::read_seeds(const Graph& graph, const std::filesystem::path& file) {
  const GraphState& state = GraphState::of(graph);
  run_call(state.context, [&](const Call& call) {
    check();
    const NumberedNodes read = share_nodes(state, file, NodeUse::Seeds);
    seeds = state.data.labels.of(read.nodes);
    EarlierResult result{file.string(), read.json};
    call.cluster.broadcast(result.json);
    OptionTable options = options_of(*this);
    inherit(call, {&result, 1}, "", options);
    warn_of_another_graph(call, result, state);
  });
}

Evaluation evaluate(const Graph& graph, const EvaluateOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Evaluation evaluation;
  const auto work = [&](const Call& call) {
    options.check();
    require_room_for_parameters(call, options_of(options));
    evaluation = evaluate_on(call, state, options);
    complete_effort(call.cluster, clock.seconds(), evaluation.effort);
  };
  run_call(state.context, work, {options.memory, {{options.threads, true}}});
  return evaluation;
}

}  // namespace tcim
