#include "io/load_graph.hpp"

#include "api/entry.hpp"
#include "cluster/memory_budget.hpp"
#include "io/graphs/read_graph.hpp"
#include "io/hdf5/plain_edge_list.hpp"
#include "io/hdf5/stored_graph.hpp"

namespace tcim {

void read_edges(const Call& call, const std::filesystem::path& file, const ReadOptions& options,
                GraphBuilder& builder) {
  if (!is_hdf5(file, options)) {
    read_text_graph(file, options, call.callbacks, builder);
  } else if (const auto stored = StoredGraph::open(file, options)) {
    stored->give_edges(call, builder);
  } else {
    read_plain_edge_list(Hdf5Reader(file, kGraphRemedy), file.string(), options, call.callbacks, builder);
  }
  read_listed_nodes(options, call.callbacks, builder);
}

void read_listed_nodes(const ReadOptions& options, const Callbacks& callbacks, GraphBuilder& builder) {
  if (options.nodes.empty()) return;
  Origin origin{callbacks, input_name(options.nodes), options.encoding};
  TextInput input(open_file(options.nodes, origin), origin);
  add_listed_nodes(input, builder);
}

GraphData load_graph(const Call& call, const std::filesystem::path& file, const ReadOptions& options) {
  GraphData graph;
  std::optional<StoredGraph> stored;
  const MemoryAdvice for_building(
      call,
      "building a graph takes 12 to 24 bytes for each edge, and a converted one 4 to 8: allow more, or "
      "convert it first, with the same options");
  work_on_root(call, [&] {
    stored = StoredGraph::open_if_ready(file, options);
    if (stored) return;
    GraphBuilder builder(file.string(), "", options, call.callbacks);
    read_edges(call, file, options, builder);
    graph = builder.finish();
  });
  if (call.cluster.any(stored.has_value()))
    return stored.value_or(StoredGraph()).load(call, file, options.placement);
  return share_from_root(call, std::move(graph), options.placement);
}

NumberedNodes share_nodes(const GraphState& graph, const std::filesystem::path& file, NodeUse use,
                          const std::string& column) {
  NumberedNodes table;
  run_call(graph.context, [&](const Call& call) {
    call.cluster.on_root([&] {
      Origin origin{call.callbacks, input_name(file), graph.reading.encoding};
      TextInput input(open_file(file, origin), origin);
      table = read_nodes(input, graph.data, {use, graph.node_column, column});
    });
    call.cluster.broadcast(table.nodes);
    call.cluster.broadcast(table.numbers);
    call.cluster.broadcast_texts(table.names);
  });
  return table;
}

}  // namespace tcim
