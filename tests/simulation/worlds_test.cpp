#include "simulation/worlds.hpp"

#include <gtest/gtest.h>

#include <set>

#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

constexpr std::uint64_t kKey = stream_key(1, 0, Stream::MonteCarlo);

// Worlds of one graph, with all that they lean on.
struct Scene {
  Scene(const GraphData& graph, std::vector<NodeId> rival_seeds, const std::string& model, std::uint64_t runs,
        std::uint64_t spare_bytes = 1 << 30)
      : rival(std::move(rival_seeds)),
        edges(call, graph),
        worlds(call, edges, question_on(graph, rival, model), kKey, runs, spare_bytes) {}

  std::vector<Total> gains(const std::vector<NodeId>& nodes, NodeId after = kNobody) {
    return worlds.gains(nodes, after, forecast);
  }

  Call call = call_alone();
  TimeForecast forecast{call, "testing", 0, ""};
  std::vector<NodeId> rival;
  OutEdges edges;
  Worlds worlds;
};

// The live edges of one world, as a graph in which every edge is certain.
GraphData frozen_world(const OutEdges& edges, std::uint64_t world) {
  OutEdgeDraw drawer(edges);
  const WorldBlock block(kKey, {world, world + 1}, 0);
  std::vector<TestEdge> live;
  for (NodeId source = 0; source < edges.nodes(); ++source) {
    std::set<NodeId> seen;
    for (const LiveOutEdge edge : drawer.draw(block, std::span(&source, 1))) {
      if (seen.insert(edge.target).second) live.push_back({source, edge.target, 1});
    }
  }
  return make_graph(edges.nodes(), live);
}

TEST(Worlds, SeedsAddedOneByOneScoreAsAPlainSimulationOfTheSameWorldsDoes) {
  constexpr std::uint64_t kRuns = 5;
  std::mt19937_64 random(1);
  for (std::size_t trial = 0; trial < 60; ++trial) {
    const GraphData graph = random_graph(random, 40, 60 + 3 * trial, kKinds[trial % 3]);
    const std::vector<NodeId> rival = random_nodes(random, 40, trial % 5);
    std::vector<NodeId> seeds = random_nodes(random, 40, 6, rival);
    std::shuffle(seeds.begin(), seeds.end(), random);
    for (const std::string& model : kModels) {
      Scene scene(graph, rival, model, kRuns);
      std::vector<Total> gains;
      for (const NodeId seed : seeds) {
        gains.push_back(scene.worlds.gains({&seed, 1}, kNobody, scene.forecast)[0]);
        scene.worlds.add_seed(seed);
      }
      std::vector<double> expected(seeds.size());
      for (std::uint64_t world = 0; world < kRuns; ++world) {
        const GraphData frozen = frozen_world(scene.edges, world);
        std::vector<NodeId> prefix;
        for (double& spread : expected) {
          prefix.push_back(seeds[prefix.size()]);
          spread += exact_spread(frozen, prefix, rival, model) / kRuns;
        }
      }
      Total spread = 0;
      for (std::size_t i = 0; i < seeds.size(); ++i) {
        ASSERT_NEAR(mean_nodes(spread += gains[i], kRuns), expected[i], 1e-7) << model << ", trial " << trial;
      }
    }
  }
}

TEST(Worlds, DistanceCountsMoreSeedsThanAWordHasBits) {
  // Nodes 0 to 199 all reach 200, by one of two middle nodes or both; the first 130 are the rival's.
  std::vector<TestEdge> edges{{201, 200, 1}, {202, 200, 1}};
  std::vector<NodeId> rival;
  for (NodeId node = 0; node < 200; ++node) {
    edges.push_back({node, 201, 1});
    if (node < 100) edges.push_back({node, 202, 1});
    if (node < 130) rival.push_back(node);
  }
  Scene scene(make_graph(203, edges), rival, "distance", 1, 0);
  for (NodeId node = 130; node < 199; ++node) scene.worlds.add_seed(node);
  EXPECT_NEAR(mean_nodes(scene.gains({199})[0], 1), 1 + 2 * (70.0 / 200 - 69.0 / 199), 1e-8);
}

TEST(Worlds, GainsAreTheSameWhetherAllSomeOrNoWorldsAreKept) {
  std::mt19937_64 random(2);
  const GraphData graph = random_graph(random, 30, 120, ProbabilityKind::PerEdge);
  for (const std::string& model : kModels) {
    Scene all(graph, {0, 1}, model, 500);
    Scene some(graph, {0, 1}, model, 500, 40000);
    Scene none(graph, {0, 1}, model, 500, 0);
    for (NodeId seed = 2; seed < 6; ++seed) {
      const std::vector<Total> gains = all.gains({10, 11, 12}, seed);
      EXPECT_TRUE(gains == some.gains({10, 11, 12}, seed)) << model;
      EXPECT_TRUE(gains == none.gains({10, 11, 12}, seed)) << model;
      for (Scene* scene : {&all, &some, &none}) scene->worlds.add_seed(seed);
      EXPECT_TRUE(all.gains({10, 11, 12}) == std::vector(gains.begin() + 3, gains.end())) << model;
    }
    EXPECT_TRUE(all.worlds.slack() == none.worlds.slack());
  }
}

TEST(Worlds, RoundingDoesLiftGainsButNeverBeyondTheSlack) {
  std::mt19937_64 random(3);
  int lifted = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const GraphData graph = random_graph(random, 40, 220, ProbabilityKind::PerEdge);
    Scene scene(graph, {0, 1, 2, 3}, kModels[trial % 3], 1);
    const std::vector<NodeId> candidates = random_nodes(random, 40, 30, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9});
    std::vector<Total> lowest = scene.gains(candidates);
    for (NodeId seed = 4; seed < 10; ++seed) {
      scene.worlds.add_seed(seed);
      const std::vector<Total> gains = scene.gains(candidates);
      for (std::size_t i = 0; i < gains.size(); ++i) {
        ASSERT_TRUE(gains[i] <= lowest[i] + scene.worlds.slack()) << "trial " << trial;
        lifted += gains[i] > lowest[i] ? 1 : 0;
        lowest[i] = std::min(lowest[i], gains[i]);
      }
    }
    EXPECT_LT(mean_nodes(scene.worlds.slack(), 1), 1e-6);
  }
  EXPECT_GT(lifted, 0);
}

TEST(DistributedShares, WideSumsCarryBetweenTheirDigits) {
  Cluster& cluster = *all_ranks();
  const Total large = (Total{1} << 120) - 1;
  std::vector<Total> totals{large, 0, ~std::uint64_t{0}};
  cluster.sum(totals);
  const auto ranks = static_cast<Total>(cluster.ranks());
  EXPECT_TRUE(totals == std::vector<Total>({large * ranks, 0, ~std::uint64_t{0} * ranks}));
}

}  // namespace
}  // namespace tcim
