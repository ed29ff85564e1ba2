#include "algorithms/algorithms.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <set>

#include "coverage/scoring.hpp"
#include "support/plain_samples.hpp"
#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

using Nodes = std::vector<NodeId>;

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
    SamplePool pool;
    pool.add(draw_samples(graph, rival, problem.question.rule, problem.call.cluster.share({0, 500})));
    EXPECT_NEAR(sum_alpha(problem, pool, 0), expected, 1e-9);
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
      const Answer selection = run_algorithm(
          make_problem(call_on_all_ranks(), corner.graph, corner.rival, model, corner.k, options));
      const Nodes seeds = selection.picked;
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
  const Answer selection = run_algorithm(make_problem(call_on_all_ranks(), graph, {}, "coicm", 1, options));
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
    for (options.seed = 1; options.seed <= 30; ++options.seed) {
      options.algorithm = options.seed % 3 == 0 ? Algorithm::Tcim : Algorithm::Opim;
      options.certify = options.seed % 3 == 1 ? std::optional(0.85) : std::nullopt;
      const Answer selection = run_algorithm(make_problem(call_alone(), graph, {0}, model, 2, options));
      const double spread = exact_spread(graph, selection.picked, {0}, model);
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

void add_cycle(std::vector<TestEdge>& edges, NodeId first, NodeId size) {
  for (NodeId i = 0; i < size; ++i) edges.push_back({first + i, first + (i + 1) % size, 1});
}

void add_star(std::vector<TestEdge>& edges, NodeId hub, NodeId size) {
  for (NodeId leaf = hub + 1; leaf < hub + size; ++leaf) edges.push_back({hub, leaf, 1});
}

// A cycle of 40 that feeds 10 nodes, two of which the rival, 59, feeds too; and stars of 6 and 3.
TEST(DistributedSentinels, MatchExactValuesAndKeepThePromise) {
  std::vector<TestEdge> edges{{59, 40, 1}, {59, 41, 1}};
  add_cycle(edges, 0, 40);
  for (NodeId fed = 40; fed < 50; ++fed) edges.push_back({7, fed, 1});
  add_star(edges, 50, 6);
  add_star(edges, 56, 3);
  const GraphData graph = make_graph(60, edges);
  for (int variant = 0; variant < 6; ++variant) {
    SCOPED_TRACE(variant);
    const std::string& model = kModels[variant % 3];
    SelectOptions options;
    options.algorithm = variant < 3 ? Algorithm::Tcim : Algorithm::Opim;
    options.epsilon = 0.03;
    options.ell = 3;
    if (variant >= 3) options.certify = 0.85;
    const Answer selection = run_algorithm(make_problem(call_on_all_ranks(), graph, {59}, model, 2, options));
    const double optimum = range_of_pairs(graph, 59, model).second;
    EXPECT_EQ(optimum, model == "coicm" ? 56 : 55);
    EXPECT_EQ(selection.sentinels, 1U);
    EXPECT_EQ(selection.picked, (Nodes{7, 50}));
    EXPECT_NEAR(selection.gains.at(0), optimum - 6, variant < 3 ? 0.15 : 1);
    EXPECT_NEAR(selection.gains.at(1), 6, variant < 3 ? 0.15 : 1);
    if (selection.bounds) {
      EXPECT_LE(selection.bounds->refined, optimum);
      EXPECT_GE(selection.bounds->refined, optimum / 1.45);  // RefineLB divides by 1.41 here.
    } else {
      EXPECT_TRUE(selection.certificate.value().reached);
      EXPECT_LE(selection.certificate.value().lower, optimum);
      EXPECT_GE(selection.certificate.value().upper, optimum);
    }
  }
}

TEST(DistributedSentinels, SplitTheirGain) {
  std::vector<TestEdge> edges;
  add_cycle(edges, 0, 600);
  add_cycle(edges, 600, 300);
  add_star(edges, 900, 100);
  const GraphData graph = make_graph(1000, edges);
  const Answer selection = run_algorithm(make_problem(call_on_all_ranks(), graph, {}, "coicm", 3));
  EXPECT_EQ(selection.sentinels, 2U);
  EXPECT_EQ(selection.picked, (Nodes{0, 600, 900}));
  EXPECT_NEAR(selection.spread, 1000, 1e-6);
  EXPECT_NEAR(selection.gains.at(0), 600, 15);
  EXPECT_NEAR(selection.gains.at(1), 300, 15);
}

TEST(DistributedSentinels, MayTakeEverySeat) {
  std::vector<TestEdge> edges;
  add_cycle(edges, 0, 300);
  add_cycle(edges, 300, 250);
  const GraphData graph = make_graph(550, edges);
  EXPECT_EQ(run_algorithm(make_problem(call_on_all_ranks(), graph, {}, "coicm", 2)).sentinels, 2U);
}

// Behind a sentinel that wins 300, the bound on one seed is 300 + 250. That proves only 55%.
TEST(DistributedSentinels, AreGivenUpIfTheyStandInTheWayOfTheProof) {
  std::vector<TestEdge> edges;
  add_cycle(edges, 0, 300);
  add_star(edges, 300, 250);
  const GraphData graph = make_graph(550, edges);
  for (const Algorithm algorithm : {Algorithm::Tcim, Algorithm::Opim}) {
    std::string notes;
    Callbacks callbacks;
    callbacks.note = [&](const std::string& note) { notes += note; };
    const Call call(*all_ranks(), callbacks);
    SelectOptions options;
    options.algorithm = algorithm;
    options.epsilon = 0.1;
    if (algorithm == Algorithm::Opim) options.certify = 0.9;
    const Answer selection = run_algorithm(make_problem(call, graph, {}, "coicm", 1, options));
    EXPECT_EQ(notes.find("'0' was picked ahead") != std::string::npos, all_ranks()->is_root()) << notes;
    EXPECT_EQ(selection.sentinels, 0U);
    EXPECT_EQ(selection.picked, Nodes{0});
    EXPECT_TRUE(!selection.certificate || selection.certificate->reached);
  }
}

}  // namespace
}  // namespace tcim
