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

Selection run(const Problem& problem, const SelectOptions& options) {
  SampleSupply supply(problem, options);
  return (options.algorithm == Algorithm::Opim ? select_by_opim : select_by_tcim)(problem, supply, options);
}

Nodes nodes_of(const Selection& selection) {
  Nodes nodes;
  for (const std::string& label : selection.seeds) nodes.push_back(static_cast<NodeId>(std::stoul(label)));
  return nodes;
}

double best_pair(const GraphData& graph, const Nodes& rival, const std::string& model) {
  double best = 0;
  for (NodeId a = 0; a < graph.nodes(); ++a) {
    for (NodeId b = 0; b < a; ++b) {
      if (a != rival[0] && b != rival[0]) best = std::max(best, exact_spread(graph, {a, b}, rival, model));
    }
  }
  return best;
}

TEST(DistributedWidth, IsTheFormulaOnEachSample) {
  std::mt19937_64 random(1);
  const GraphData graph = random_graph(random, 30, 90, ProbabilityKind::PerEdge);
  const Nodes rival{3, 4};
  const double free_edges = static_cast<double>(graph.edges() - graph.in_degree(3) - graph.in_degree(4));
  for (const std::string& model : kModels) {
    const Problem problem = make_problem(call_on_all_ranks(), graph, rival, model, 5);
    double expected = 0;
    for (const PlainSample& sample : unpack(draw_samples(graph, rival, problem.rule, {0, 500}))) {
      double width = 0;
      for (NodeId node = 0; node < 30; ++node)
        width += sample.score(problem.rule, {node}) == kWholeScore ? graph.in_degree(node) : 0;
      expected += 1 - std::pow(1 - width / free_edges, 5);
    }
    const SampleBlock own = draw_samples(graph, rival, problem.rule, problem.call.cluster.share({0, 500}));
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
      const Selection selection =
          run(make_problem(call_on_all_ranks(), corner.graph, corner.rival, model, corner.k), options);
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

TEST(Algorithms, KeepTheirPromisesOnTinyGraphs) {
  std::mt19937_64 random(2);
  constexpr int kGraphs = 9;
  constexpr int kSeeds = 60;
  int broken_certificates = 0;
  int broken_guarantees = 0;
  double ratios = 0;
  for (int trial = 0; trial < kGraphs; ++trial) {
    const GraphData graph = random_graph(random, 8, 10, kKinds[trial % 3]);
    const Nodes rival = random_nodes(random, 8, 1);
    const std::string& model = kModels[trial / 3];
    const double optimum = best_pair(graph, rival, model);
    const Problem problem = make_problem(call_alone(), graph, rival, model, 2);
    SelectOptions options;
    options.ell = 2;
    options.epsilon = 0.2;
    for (options.seed = 1; options.seed <= kSeeds; ++options.seed) {
      options.algorithm = Algorithm::Opim;
      options.certify = options.seed % 2 == 0 ? std::optional(0.85) : std::nullopt;
      const Selection certified = run(problem, options);
      const double spread = exact_spread(graph, nodes_of(certified), rival, model);
      const Certificate& certificate = certified.certificate.value();
      broken_certificates += certificate.lower > spread || certificate.upper < optimum ? 1 : 0;
      ratios += certificate.ratio;
      if (options.seed > 10) continue;

      options.algorithm = Algorithm::Tcim;
      const Selection guaranteed = run(problem, options);
      const bool poor = exact_spread(graph, nodes_of(guaranteed), rival, model) < (0.632 - 0.2) * optimum;
      broken_guarantees += poor || guaranteed.bounds.value().refined > optimum ? 1 : 0;
    }
  }
  // Each may fail once in n^ell = 64 runs.
  EXPECT_LE(broken_certificates, kGraphs * kSeeds / 64);
  EXPECT_LE(broken_guarantees, kGraphs * 10 / 64);
  EXPECT_GT(ratios / (kGraphs * kSeeds), 0.5) << "the bounds hold, but say nothing";
}

}  // namespace
}  // namespace tcim
