#include <gtest/gtest.h>

#include "support/test_cluster.hpp"
#include "tcim/tcim.hpp"

namespace tcim {
namespace {

// The last rank gives up between two supersteps, after ever more of them, while the others are in the next.
TEST(DistributedPartitioned, ARankThatFailsEndsAllAndTheGraphStaysUsable) {
  Cluster& cluster = call_on_all_ranks().cluster;
  const Context context{{}, std::shared_ptr<Cluster>(&cluster, [](Cluster*) {})};
  std::vector<std::uint64_t> sources;
  std::vector<std::uint64_t> targets;
  for (std::uint64_t i = 0; i < 600; ++i) {
    sources.push_back(i * i % 211);
    targets.push_back(i % 200);
  }
  ReadOptions reading;
  const Graph whole = Graph::from_edges(sources, targets, {}, reading, context);
  reading.placement = Placement::Partitioned;
  const Graph graph = Graph::from_edges(sources, targets, {}, reading, context);
  EvaluateOptions scoring;
  scoring.seeds = {"1"};
  scoring.runs = 1'000'000;
  SelectOptions options;
  options.k = 3;
  options.samples = 2000;
  for (const int patience : {2, 4, 7}) {
    Callbacks callbacks;
    callbacks.should_cancel = [&cluster, left = patience]() mutable {
      if (cluster.rank() + 1 == cluster.ranks() && left-- == 0) throw std::runtime_error("a rank has failed");
      return false;
    };
    EXPECT_THROW(evaluate(graph.with_callbacks(callbacks), scoring), RunError);
    EXPECT_EQ(select(graph, options).gains, select(whole, options).gains);
  }
}

}  // namespace
}  // namespace tcim
