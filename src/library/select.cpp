#include "tcim/select.hpp"

#include "base/text.hpp"
#include "library/graph_state.hpp"
#include "library/select_options.hpp"
#include "selection/algorithms.hpp"
#include "simulation/baselines.hpp"

namespace tcim {
namespace {

Selection select_on_all_ranks(const GraphState& state, const SelectOptions& options) {
  check_select_options(options);
  Call call = state.call();
  if (options.checkpoint.empty()) call.callbacks.should_stop = Callbacks().should_stop;
  const GraphData& graph = state.data;
  std::vector<NodeId> rival = state.nodes_named(options.rival, "rival");
  const std::uint64_t free_nodes = graph.nodes() - rival.size();
  if (options.k >= free_nodes) {
    call.note(fmt::format("-k is {} and the graph has {}, so all are taken", options.k,
                          counted(free_nodes, "free node")));
  }
  if (free_nodes == 0) return {};
  const auto k = static_cast<NodeId>(std::min(options.k, free_nodes));
  if (is_baseline(options.algorithm)) return select_by_baseline(call, graph, rival, k, options);

  const Problem problem{call,           graph, NodeSet(graph.nodes(), std::move(rival)),
                        *options.model, k,     MemoryBudget(call.cluster, options.memory)};
  problem.memory.require(0, "the graph alone", "give each machine more memory");
  SampleSupply supply(problem, options);
  const auto algorithm = options.algorithm == Algorithm::Tcim ? select_by_tcim : select_by_opim;
  Selection selection;
  try {
    call.cluster.together([&] { selection = algorithm(problem, supply, options); });
  } catch (const Stopped&) {
    throw supply.stopped();
  }
  selection.effort.resumed_samples = supply.finish();
  return selection;
}

}  // namespace

Selection select(const Graph& graph, const SelectOptions& options) {
  const GraphState& state = GraphState::of(graph);
  Selection selection;
  state.cluster->together([&] { selection = select_on_all_ranks(state, options); });
  return selection;
}

}  // namespace tcim
