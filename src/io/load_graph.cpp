#include "io/load_graph.hpp"

#include "graph/spooled_build.hpp"
#include "io/graphs/text_graphs.hpp"
#include "io/hdf5/graph_file.hpp"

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

namespace {

std::optional<GraphStreams> build_from_shares(const Call& call, const std::filesystem::path& file,
                                              const ReadOptions& options,
                                              const std::filesystem::path& scratch) {
  Cluster& cluster = call.cluster;
  GraphBuilder builder(file.string(), "", options, call.callbacks);
  SpooledBuild build(call, builder, scratch);
  bool has_agreed = false;
  const auto combine = [&](std::uint64_t rows, std::uint64_t bytes) {
    if (!cluster.all_equal(bytes) || !build.agree_on_values()) refuse_to_share();
    has_agreed = true;
    build.join_labels();
    return cluster.sum_of(rows);
  };
  try {
    cluster.together([&] {
      read_share(file, options, call.callbacks, {cluster.rank(), cluster.ranks(), combine}, builder);
      if (cluster.is_root()) read_listed_nodes(options, call.callbacks, builder);
    });
  } catch (const InputError&) {
    if (has_agreed) throw;
    return std::nullopt;
  }
  return build.finish();
}

}  // namespace

GraphStreams build_within_memory(const Call& call, const std::filesystem::path& file,
                                 const ReadOptions& options, const std::filesystem::path& scratch) {
  Cluster& cluster = call.cluster;
  const MemoryAdvice advice(
      call,
      "the labels must fit, and Pajek, GML, XML and matrices are held whole: allow more, use "
      "fewer ranks on a machine, or give an edge list");
  if (cluster.any(cluster.is_root() && !is_hdf5(file, options) && is_worth_sharing(file, cluster.ranks()))) {
    if (std::optional<GraphStreams> graph = build_from_shares(call, file, options, scratch)) return *graph;
  }
  GraphBuilder builder(file.string(), "", options, call.callbacks);
  SpooledBuild build(call, builder, scratch);
  work_on_root(call, [&] { read_edges(call, file, options, builder); });
  return build.finish();
}

}  // namespace tcim
