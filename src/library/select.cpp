#include "tcim/select.hpp"

#include "base/stopwatch.hpp"
#include "evaluation/reverse_evaluator.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/graph_state.hpp"
#include "library/parameters.hpp"
#include "library/picking.hpp"
#include "library/terms.hpp"
#include "question/seed_values.hpp"
#include "storage/checkpoint_folder.hpp"

namespace tcim {
namespace {

Selection answer(const Call& call, const GraphData& graph, const Question& question,
                 const SelectOptions& options) {
  Selection selection = pick_seeds(call, graph, question, constraint_of(call, question, options), options);
  std::vector<NodeId> seeds;
  seeds.reserve(selection.seeds.size());
  for (const std::string& label : selection.seeds) seeds.push_back(graph.labels.find(label).value());
  std::sort(seeds.begin(), seeds.end());  // The sum then has the same last digit as in `evaluate`.
  selection.seed_value = question.value_of(seeds);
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
    lost = own.rival_spread - rest.rival_value();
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
