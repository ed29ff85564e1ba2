#include "io/hdf5/graph_file.hpp"

#include <gtest/gtest.h>

#include "io/load_graph.hpp"
#include "support/scratch_folder.hpp"
#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

std::uint64_t fresh_fingerprint(GraphData graph) {
  graph.stored_fingerprint.reset();
  return graph.fingerprint();
}

TEST(DistributedGraphFile, ComesBackWholeInSmallPieces) {
  const Call& call = call_on_all_ranks();
  const ScratchFolder folder(call.cluster);
  const SmallPieces pieces(call.cluster);
  std::mt19937_64 random(1);
  for (const ProbabilityKind kind : kKinds) {
    GraphData graph = random_graph(random, 40, 150, kind);
    graph.report.probability_rule = "column";
    for (const std::uint64_t partitions : {1, 3, 100}) {
      call.cluster.on_root(
          [&] { write_graph_file(GraphStreams::of(graph), folder / "graph.h5", partitions); });
      const GraphData loaded = load_graph(call, folder / "graph.h5", {});
      EXPECT_EQ(fresh_fingerprint(loaded), graph.fingerprint());
      EXPECT_EQ(loaded.fingerprint(), graph.fingerprint());
      ReadOptions options;
      options.placement = Placement::Partitioned;
      EXPECT_TRUE(std::ranges::equal(load_graph(call, folder / "graph.h5", options).sources, graph.sources));
    }
    EXPECT_EQ(share_from_root(call, call.cluster.is_root() ? graph : GraphData()).fingerprint(),
              graph.fingerprint());
  }
}

}  // namespace
}  // namespace tcim
