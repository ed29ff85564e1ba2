#include "tcim/graph.hpp"

#include <algorithm>

#include "graph/graph_builder.hpp"
#include "graph/shared_graph.hpp"
#include "library/graph_state.hpp"
#include "library/load_graph.hpp"

namespace tcim {
namespace {

std::shared_ptr<const GraphState> make_state(const Context& context,
                                             const std::function<GraphData(const Call&)>& make) {
  auto state = std::make_shared<GraphState>();
  state->cluster = context.cluster ? context.cluster : std::make_shared<Cluster>();
  state->callbacks = context.callbacks;
  state->cluster->together([&] { state->data = make(state->call()); });
  return state;
}

}  // namespace

Graph::Graph(std::shared_ptr<const GraphState> state) : state_(std::move(state)) {}

Graph Graph::read(const std::filesystem::path& file, const ReadOptions& options, const Context& context) {
  return Graph(make_state(context, [&](const Call& call) { return load_graph(call, file, options); }));
}

Graph Graph::from_edges(std::span<const std::uint64_t> sources, std::span<const std::uint64_t> targets,
                        std::span<const double> probabilities, const ReadOptions& options,
                        const Context& context) {
  return Graph(make_state(context, [&](const Call& call) {
    GraphData graph;
    call.cluster.on_root([&] {
      check_read_options(options);
      if (targets.size() != sources.size() ||
          (!probabilities.empty() && probabilities.size() != sources.size())) {
        refuse(
            "the edge arrays have {} sources, {} targets and {} probabilities; give each one entry per edge",
            sources.size(), targets.size(), probabilities.size());
      }
      GraphBuilder builder("the edge arrays", "edge-list", options, call.callbacks);
      if (!probabilities.empty()) builder.declare_probabilities();
      for (std::size_t i = 0; i < sources.size(); ++i) {
        builder.add_edge(sources[i], targets[i],
                         probabilities.empty() ? std::nullopt : std::optional(probabilities[i]));
      }
      graph = builder.finish();
    });
    return share_from_root(call, std::move(graph));
  }));
}

std::uint64_t Graph::nodes() const { return state_->data.nodes(); }

std::uint64_t Graph::edges() const { return state_->data.edges(); }

std::vector<NodeId> GraphState::nodes_named(std::span<const std::string> labels,
                                            std::string_view role) const {
  std::vector<NodeId> nodes;
  for (const std::string& label : labels) {
    const std::optional<NodeId> node = data.labels.find(label);
    if (!node)
      refuse("'{}', in the {}, is not a node of the graph; write labels as the graph has them", label, role);
    nodes.push_back(*node);
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

}  // namespace tcim
