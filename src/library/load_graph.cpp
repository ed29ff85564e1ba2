#include "library/load_graph.hpp"

#include "cluster/memory_budget.hpp"
#include "formats/graphs/read_graph.hpp"
#include "library/stored_graph.hpp"
#include "storage/plain_edge_list.hpp"

namespace tcim {

void read_edges(const Call& call, const std::filesystem::path& file, const ReadOptions& options,
                GraphBuilder& builder) {
  if (!is_hdf5(file, options)) return read_text_graph(file, options, call.callbacks, builder);
  if (const auto stored = StoredGraph::open(file, options)) return stored->give_edges(call, builder);
  read_plain_edge_list(Hdf5Reader(file, kGraphRemedy), file.string(), options, call.callbacks, builder);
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

SeedFile share_seed_file(const Call& call, const std::filesystem::path& file, const GraphState& graph,
                         bool takes_chances) {
  SeedFile seeds;
  call.cluster.on_root([&] {
    seeds = read_seed_file(file, graph.data.labels, call.callbacks, {graph.node_column, takes_chances});
  });
  call.cluster.broadcast(seeds.nodes);
  call.cluster.broadcast(seeds.chances);
  return seeds;
}

}  // namespace tcim
