#include "tcim/select.hpp"

#include "base/option_words.hpp"
#include "base/text.hpp"
#include "library/entry.hpp"
#include "library/graph_state.hpp"
#include "library/select_options.hpp"
#include "selection/algorithms.hpp"
#include "simulation/baselines.hpp"
#include "storage/checkpoint_folder.hpp"

namespace tcim {
namespace {

// Millions of seeds, as labels and as a report, outweigh the graph.
void require_room_for_answer(const Call& call, const GraphData& graph, NodeId k) {
  const auto label = static_cast<double>(graph.labels[graph.nodes() / 2].size());
  const double each = call.cluster.is_root() ? 220 + 5 * label : 64 + label;
  const Remedy remedy(call, "pass a smaller <<k>>, or allow each machine more memory");
  MemoryBudget(call).require(each * k, counted(k, "seed"));
}

Selection answer(const Call& call, const GraphData& graph, const Question& question,
                 const SelectOptions& options) {
  if (options.k >= question.candidates()) {
    call.note(fmt::format("<<k>> is {} and the graph has {}, so all are taken", options.k,
                          counted(question.candidates(), "free node")));
  }
  const auto k = static_cast<NodeId>(std::min<std::uint64_t>(options.k, question.candidates()));
  if (k == 0) return {};
  require_room_for_answer(call, graph, k);
  if (is_baseline(options.algorithm)) return select_by_baseline(call, graph, question, k, options);
  return select_by_sampling({call, graph, question, k, MemoryBudget(call)}, options);
}

}  // namespace

Selection select(const Graph& graph, const SelectOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Selection selection;
  const auto work = [&](const Call& call) {
    check_values(options);
    selection = answer(call, state.data, Question(state.nodes_named(options.rival, "rival"), *options.model),
                       options);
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
