#include "io/converting.hpp"

#include "cluster/memory_budget.hpp"
#include "graph/spooled_build.hpp"
#include "io/graphs/shared_reading.hpp"
#include "io/hdf5/stored_graph.hpp"
#include "io/load_graph.hpp"

namespace tcim {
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
