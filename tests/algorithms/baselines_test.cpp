#include <gtest/gtest.h>

#include "algorithms/algorithms.hpp"
#include "simulation/spread.hpp"
#include "support/plain_samples.hpp"
#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

using Seeds = std::vector<std::string>;

const std::vector<Algorithm> kBaselines{Algorithm::GreedyMc, Algorithm::Celf, Algorithm::CelfPlusPlus,
                                        Algorithm::SingleDiscount};

Selection pick(Algorithm algorithm, const GraphData& graph, const std::vector<NodeId>& rival, NodeId k,
               const std::string& model = "coicm", std::uint64_t runs = 100,
               const Call& call = call_alone()) {
  SelectOptions options;
  options.algorithm = algorithm;
  options.runs = runs;
  Answer answer = run_algorithm(make_problem(call, graph, rival, model, k, options));
  answer.seeds = graph.labels.of(answer.picked);
  return answer;
}

TEST(Baselines, TheLazyOnesPickWhatTheGreedyPicksWithFewerEvaluations) {
  std::mt19937_64 random(1);
  for (std::size_t trial = 0; trial < 36; ++trial) {
    const GraphData graph = random_graph(random, 60, 100 + 5 * trial, kKinds[trial % 3]);
    const std::vector<NodeId> rival = random_nodes(random, 60, trial % 5);
    // Few worlds make many draws between gains.
    const std::uint64_t runs = trial % 2 == 0 ? 2 : 70;
    for (const std::string& model : kModels) {
      SCOPED_TRACE(model + ", trial " + std::to_string(trial));
      const Selection greedy = pick(Algorithm::GreedyMc, graph, rival, 8, model, runs);
      EXPECT_EQ(greedy.evaluations, 8 * (60 - rival.size()) - 28);
      for (const Algorithm lazy : {Algorithm::Celf, Algorithm::CelfPlusPlus}) {
        const Selection selection = pick(lazy, graph, rival, 8, model, runs);
        EXPECT_EQ(selection.seeds, greedy.seeds);
        EXPECT_LT(selection.evaluations, greedy.evaluations);
      }
    }
  }
}

TEST(Baselines, CelfPlusPlusUsesItsLookAheadInPlaceOfAnEstimate) {
  // Node 0 wins 9 nodes, 1 wins 5, and 2 wins 6 of which 0 takes 4; 3 wins 7 of which 0 takes 2.
  std::vector<TestEdge> edges{{1, 20, 1}, {1, 21, 1}, {1, 22, 1}, {1, 10, 1}, {2, 23, 1}};
  for (NodeId leaf = 10; leaf < 18; ++leaf) edges.push_back({0, leaf, 1});
  for (NodeId leaf = 10; leaf < 14; ++leaf) edges.push_back({2, leaf, 1});
  for (const NodeId leaf : {10, 11, 24, 25, 26, 27}) edges.push_back({3, leaf, 1});
  const GraphData graph = make_graph(28, edges);
  // Round 2 estimates 3 (5 nodes), then 2 (2) and 1 (4), with a look past 3. Round 3 needs 1 again.
  const Selection celf = pick(Algorithm::Celf, graph, {}, 3);
  EXPECT_EQ(celf.seeds, Seeds({"0", "3", "1"}));
  EXPECT_EQ(celf.gains, std::vector<double>({9, 5, 4}));
  EXPECT_EQ(celf.evaluations, 28 + 3 + 1);
  const Selection looking_ahead = pick(Algorithm::CelfPlusPlus, graph, {}, 3);
  EXPECT_EQ(looking_ahead.seeds, celf.seeds);
  EXPECT_EQ(looking_ahead.evaluations, 28 + 3 + 2 + 0);
}

TEST(Baselines, TheGreedyTakesTheExactlyBestNodeInEachRound) {
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 12; ++trial) {
    const GraphData graph = random_graph(random, 7, 9, ProbabilityKind::PerEdge);
    const std::string& model = kModels[trial % 3];
    std::vector<NodeId> seeds;
    for (const std::string& label : pick(Algorithm::GreedyMc, graph, {0}, 2, model, 10000).seeds) {
      const auto spread_with = [&](NodeId node) {
        std::vector<NodeId> more = seeds;
        more.push_back(node);
        return exact_spread(graph, more, {0}, model);
      };
      const double picked = spread_with(std::stoul(label));
      for (NodeId node = 1; node < 7; ++node) EXPECT_GT(picked, spread_with(node) - 0.05) << trial;
      seeds.push_back(std::stoul(label));
    }
  }
}

TEST(Baselines, SingleDiscountMatchesCasesWorkedByHand) {
  // Out-edges: 0 to {1, 4, 5, 6}, 1 to {0, 4, 5}, 2 to {0, 1, 7}, 3 to {7, 8}.
  const GraphData graph = make_graph(9, {{0, 1, 1},
                                         {0, 4, 1},
                                         {0, 5, 1},
                                         {0, 6, 1},
                                         {1, 0, 1},
                                         {1, 4, 1},
                                         {1, 5, 1},
                                         {2, 0, 1},
                                         {2, 1, 1},
                                         {2, 7, 1},
                                         {3, 7, 1},
                                         {3, 8, 1}});
  // After 0, nodes 1, 2 and 3 draw at 2; after 1, node 2 falls to 1.
  EXPECT_EQ(pick(Algorithm::SingleDiscount, graph, {}, 5).seeds, Seeds({"0", "1", "3", "2", "4"}));
  // Edges to the rival do not count: 0 and 1 have 1 each, 2 has 3, and 3 has 2.
  EXPECT_EQ(pick(Algorithm::SingleDiscount, graph, {4, 5, 6}, 4).seeds, Seeds({"2", "3", "0", "1"}));
  // A rival's seed is never taken: 1, 2 and 3 draw at 2.
  EXPECT_EQ(pick(Algorithm::SingleDiscount, graph, {0}, 3).seeds, Seeds({"1", "3", "2"}));
}

TEST(Baselines, TakeEveryFreeNodeEvenWhereNoneGainsAnything) {
  const GraphData graph = make_graph(4, {{3, 0, 1}, {3, 2, 1}});
  for (const Algorithm algorithm : kBaselines) {
    const Selection selection = pick(algorithm, graph, {1}, 3, "wave");
    EXPECT_EQ(selection.seeds, Seeds({"3", "0", "2"}));
    EXPECT_EQ(selection.gains, std::vector<double>({3, 0, 0}));
  }
}

TEST(Baselines, ReportWhatEvaluateFindsForEachPrefixOfTheirSeeds) {
  std::mt19937_64 random(3);
  const GraphData graph = random_graph(random, 40, 160, ProbabilityKind::PerEdge);
  const std::vector<NodeId> rival{5, 6};
  for (const std::string& model : kModels) {
    const Selection selection = pick(Algorithm::Celf, graph, rival, 4, model, 300);
    std::vector<NodeId> prefix;
    double spread = 0;
    for (const double gain : selection.gains) {
      prefix.push_back(std::stoul(selection.seeds[prefix.size()]));
      EXPECT_NEAR(
          spread += gain,
          simulate_spread({call_alone(), graph, question_on(graph, rival, model), {.seed = 1, .runs = 300}},
                          prefix)
              .spread,
          1e-12);
    }
    EXPECT_NEAR(spread, selection.spread, 1e-12);
  }
}

TEST(DistributedBaselines, AreTheSameOnAnyNumberOfRanksEvenWithFewerRunsThanRanks) {
  std::mt19937_64 random(4);
  const GraphData graph = random_graph(random, 40, 160, ProbabilityKind::PerEdge);
  for (const Algorithm algorithm : kBaselines) {
    for (const std::string& model : kModels) {
      const std::uint64_t runs = model == "distance" ? 2 : 333;
      const Selection alone = pick(algorithm, graph, {1, 2}, 4, model, runs);
      const Selection shared = pick(algorithm, graph, {1, 2}, 4, model, runs, call_on_all_ranks());
      EXPECT_EQ(shared.seeds, alone.seeds);
      EXPECT_EQ(shared.gains, alone.gains);
      EXPECT_EQ(shared.evaluations, alone.evaluations);
    }
  }
}

}  // namespace
}  // namespace tcim
