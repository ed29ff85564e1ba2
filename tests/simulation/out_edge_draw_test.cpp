#include "simulation/out_edge_draw.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstring>
#include <set>

#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

OutEdges out_edges(const Call& call, const GraphData& graph) { return {call, graph}; }

std::set<NodeId> live_targets(OutEdgeDraw& drawer, std::uint64_t world, NodeId sender) {
  std::set<NodeId> targets;
  const WorldBlock block(stream_key(1, 0, Stream::Simulate), {world, world + 1}, 0);
  for (const LiveOutEdge edge : drawer.draw(block, std::span(&sender, 1))) targets.insert(edge.target);
  return targets;
}

// Node 0 points to node i + 1 with probabilities[i].
void expect_independent_coins(const std::vector<double>& probabilities, std::uint64_t worlds) {
  std::vector<TestEdge> list;
  double mean = 0;
  double variance = 0;
  for (const double probability : probabilities) {
    list.push_back({0, static_cast<NodeId>(list.size() + 1), probability});
    mean += probability;
    variance += probability * (1 - probability);
  }
  const OutEdges edges = out_edges(call_alone(), make_graph(list.size() + 1, list));
  OutEdgeDraw drawer(edges);
  const auto runs = static_cast<double>(worlds);
  std::vector<double> hits(list.size() + 1);
  double squares = 0;
  for (std::uint64_t world = 0; world < worlds; ++world) {
    const std::set<NodeId> targets = live_targets(drawer, world, 0);
    for (const NodeId target : targets) ++hits.at(target);
    squares += std::pow(static_cast<double>(targets.size()) - mean, 2);
  }
  for (const TestEdge& edge : list) {
    const double p = edge.probability;
    EXPECT_NEAR(hits[edge.target] / runs, p, 4.5 * std::sqrt(p * (1 - p) / runs)) << "edge " << edge.target;
  }
  // Edges that shared their luck, or competed for it, would widen or narrow the count.
  EXPECT_NEAR(squares / runs / variance, 1, 8 / std::sqrt(runs));
}

TEST(OutEdgeDraw, LikelyAndUnlikelyEdgesAreIndependentAndHaveTheirProbabilities) {
  expect_independent_coins({0, 0.001, 0.01, 0.1, 0.25, 0.5, 0.62, 0.64, 0.9, 0.999, 1}, 200000);
}

TEST(OutEdgeDraw, ABoardLargerThanThePoissonTablesIsDrawnInParts) {
  std::vector<double> probabilities(200);
  for (std::size_t i = 0; i < probabilities.size(); ++i) probabilities[i] = static_cast<double>(i) / 330;
  expect_independent_coins(probabilities, 10000);
}

TEST(OutEdgeDraw, AHubTooLargeForOneBoardGetsCoinsForTheRest) {
  constexpr NodeId kLeaves = 1200000;
  std::vector<TestEdge> list;
  for (NodeId leaf = 1; leaf <= kLeaves; ++leaf) list.push_back({0, leaf, 0.6});
  const OutEdges edges = out_edges(call_alone(), make_graph(kLeaves + 1, list, ProbabilityKind::Constant));
  EXPECT_GT(edges.layouts()[0].bernoulli_slots, 0);
  OutEdgeDraw drawer(edges);
  std::vector<bool> is_live(kLeaves + 1);
  for (const LiveOutEdge edge :
       drawer.draw({stream_key(1, 0, Stream::Simulate), {0, 1}, 0}, std::vector<Cell>{0})) {
    is_live.at(edge.target) = true;
  }
  EXPECT_NEAR(std::count(is_live.begin(), is_live.end(), true), 0.6 * kLeaves, 4 * std::sqrt(0.24 * kLeaves));
}

TEST(OutEdgeDraw, AWorldIsTheSameInAnyBlockAndAnyCompany) {
  std::mt19937_64 random(1);
  const GraphData graph = random_graph(random, 40, 600, ProbabilityKind::PerEdge);
  const OutEdges edges = out_edges(call_alone(), graph);
  OutEdgeDraw drawer(edges);
  const WorldBlock block(stream_key(1, 0, Stream::Simulate), {100, 106}, 3);
  std::vector<Cell> senders;
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    for (std::uint32_t place = 0; place < block.size(); ++place) senders.push_back(block.cell(node, place));
  }
  std::shuffle(senders.begin(), senders.end(), random);

  std::vector<std::set<NodeId>> together(senders.size());
  for (const LiveOutEdge edge : drawer.draw(block, senders)) {
    EXPECT_EQ(block.place(edge.target), block.place(senders[edge.sender]));
    together[edge.sender].insert(block.node(edge.target));
  }
  for (std::size_t i = 0; i < senders.size(); ++i) {
    EXPECT_EQ(together[i], live_targets(drawer, 100 + block.place(senders[i]), block.node(senders[i])));
  }
}

TEST(DistributedOutEdges, RanksThatEachFillAPartGetWhatOneRankBuilds) {
  std::mt19937_64 random(2);
  for (const NodeId nodes : {2, 50}) {
    const GraphData graph = random_graph(random, nodes, 400, ProbabilityKind::PerEdge);
    const OutEdges alone = out_edges(call_alone(), graph);
    const OutEdges shared = out_edges(call_on_all_ranks(), graph);
    EXPECT_EQ(std::memcmp(alone.layouts(), shared.layouts(), nodes * sizeof(NodeSlots)), 0);
    EXPECT_EQ(std::memcmp(alone.slots(), shared.slots(), (nodes + graph.edges()) * sizeof(Slot)), 0);
  }
}

}  // namespace
}  // namespace tcim
