#include "selection/algorithms.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <set>

#include "selection/width.hpp"
#include "support/plain_samples.hpp"
#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

using Nodes = std::vector<NodeId>;

Nodes nodes_of(const Selection& selection) {
  Nodes nodes;
  for (const std::string& label : selection.seeds) nodes.push_back(static_cast<NodeId>(std::stoul(label)));
  return nodes;
}

// The spreads of the worst and the best pair of seeds.
std::pair<double, double> range_of_pairs(const GraphData& graph, NodeId rival, const std::string& model) {
  std::set<double> spreads;
  for (NodeId a = 0; a < graph.nodes(); ++a) {
    for (NodeId b = 0; b < a; ++b) {
      if (a != rival && b != rival) spreads.insert(exact_spread(graph, {a, b}, {rival}, model));
    }
  }
  return {*spreads.begin(), *spreads.rbegin()};
}

// Six hubs, among them the rival, with edges to one another and to 14 leaves. Five edges are uncertain.
GraphData hubs_and_leaves(std::mt19937_64& random) {
  std::vector<TestEdge> edges;
  for (NodeId target = 0; target < 20; ++target) {
    for (const NodeId hub : random_nodes(random, 6, target < 6 ? random() % 2 : 1 + random() % 2)) {
      if (hub != target) edges.push_back({hub, target, 1});
    }
  }
  std::shuffle(edges.begin(), edges.end(), random);
  for (TestEdge& edge : std::span(edges).first(5)) edge.probability = 0.5;
  return make_graph(20, edges);
}

TEST(DistributedWidth, IsTheFormulaOnEachSample) {
  std::mt19937_64 random(1);
  const GraphData graph = random_graph(random, 30, 90, ProbabilityKind::PerEdge);
  const Nodes rival{3, 4};
  const double free_edges = static_cast<double>(graph.edges() - graph.in_degree(3) - graph.in_degree(4));
  for (const std::string& model : kModels) {
    const Problem problem = make_problem(call_on_all_ranks(), graph, rival, model, 5);
    double expected = 0;
    for (const PlainSample& sample : unpack(draw_samples(graph, rival, problem.question.rule, {0, 500}))) {
      double width = 0;
      for (NodeId node = 0; node < 30; ++node)
        width += sample.score(problem.question.rule, {node}) == kWholeScore ? graph.in_degree(node) : 0;
      expected += 1 - std::pow(1 - width / free_edges, 5);
    }
    const SampleBlock own =
        draw_samples(graph, rival, problem.question.rule, problem.call.cluster.share({0, 500}));
    EXPECT_NEAR(sum_alpha(problem, {&own, 1}), expected, 1e-9);
  }
}

TEST(DistributedAlgorithms, HandleEveryCorner) {
  struct Corner {
    const char* name;
    GraphData graph;
    Nodes rival;
    NodeId k;
    double spread;
  };
  const std::vector<Corner> corners{
      {"one node", make_graph(1, {}), {}, 1, 1},
      {"two nodes", make_graph(2, {{0, 1, 1}}), {}, 1, 2},
      {"two nodes and a rival", make_graph(2, {{0, 1, 1}}), {0}, 1, 1},
      {"no edges", make_graph(8, {}, ProbabilityKind::WeightedCascade), {2}, 3, 3},
      {"every edge points at the rival", make_graph(8, {{1, 0, 1}, {2, 0, 1}}), {0}, 2, 2},
      {"all free nodes", make_graph(5, {{0, 1, 1}, {1, 2, 0.5}}), {1}, 4, 4},
      {"gains fall to zero", make_graph(5, {{3, 1, 1}, {3, 2, 1}, {3, 4, 1}}), {0}, 3, 4},
  };
  for (const Corner& corner : corners) {
    for (int variant = 0; variant < 6; ++variant) {
      SCOPED_TRACE(std::string(corner.name) + ' ' + std::to_string(variant));
      SelectOptions options;
      options.algorithm = variant < 3 ? Algorithm::Tcim : Algorithm::Opim;
      options.epsilon = 0.05;
      const std::string& model = kModels[variant % 3];
      const Selection selection = select_by_sampling(
          make_problem(call_on_all_ranks(), corner.graph, corner.rival, model, corner.k), options);
      const Nodes seeds = nodes_of(selection);
      std::set<NodeId> distinct(seeds.begin(), seeds.end());
      distinct.insert(corner.rival.begin(), corner.rival.end());
      EXPECT_EQ(distinct.size(), corner.k + corner.rival.size());
      EXPECT_EQ(exact_spread(corner.graph, seeds, corner.rival, model), corner.spread);
      EXPECT_NEAR(selection.spread, corner.spread, 0.2 * corner.spread);
      EXPECT_NEAR(std::accumulate(selection.gains.begin(), selection.gains.end(), 0.0), selection.spread,
                  1e-9);
    }
  }
}

// The hub wins every sample, so the certificate is the formula's value: worked out apart from the code.
TEST(DistributedAlgorithms, CertifyWhatTheFormulaGivesOnAStar) {
  std::vector<TestEdge> edges;
  for (NodeId leaf = 1; leaf < 64; ++leaf) edges.push_back({0, leaf, 1});
  SelectOptions options;
  options.algorithm = Algorithm::Opim;
  options.ell = 3;
  options.certify = 0.9;
  const GraphData graph = make_graph(64, edges);
  const Selection selection =
      select_by_sampling(make_problem(call_on_all_ranks(), graph, {}, "coicm", 1), options);
  EXPECT_EQ(selection.samples, 2 * 17408U);
  EXPECT_NEAR(selection.certificate.value().lower, 61.277161196316136, 1e-9);
  EXPECT_EQ(selection.certificate.value().upper, 64);
}

TEST(Algorithms, KeepTheirPromisesOnTinyGraphs) {
  std::mt19937_64 random(2);
  SelectOptions options;
  options.ell = 3;  // Each of the 270 runs may fail once in 8,000.
  for (int trial = 0; trial < 9; ++trial) {
    const GraphData graph = hubs_and_leaves(random);
    const std::string& model = kModels[trial % 3];
    const auto [worst, optimum] = range_of_pairs(graph, 0, model);
    const double promised = (0.632 - options.epsilon) * optimum;
    ASSERT_LT(worst, promised / 2) << "poor seeds would pass on graph " << trial;
    const Problem problem = make_problem(call_alone(), graph, {0}, model, 2);
    for (options.seed = 1; options.seed <= 30; ++options.seed) {
      options.algorithm = options.seed % 3 == 0 ? Algorithm::Tcim : Algorithm::Opim;
      options.certify = options.seed % 3 == 1 ? std::optional(0.85) : std::nullopt;
      const Selection selection = select_by_sampling(problem, options);
      const double spread = exact_spread(graph, nodes_of(selection), {0}, model);
      EXPECT_GE(spread, promised) << trial;
      EXPECT_FALSE(selection.bounds_conflict) << trial;
      if (selection.bounds) {
        EXPECT_LE(selection.bounds->refined, optimum) << trial;
        continue;
      }
      const Certificate& certificate = selection.certificate.value();
      EXPECT_LE(certificate.lower, spread) << trial;
      EXPECT_GE(certificate.upper, optimum) << trial;
      EXPECT_GE(certificate.ratio, 0.632 - options.epsilon) << trial;
    }
  }
}

}  // namespace
}  // namespace tcim
