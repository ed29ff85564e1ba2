#include "simulation/spread.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

Evaluation simulate(const GraphData& graph, const std::vector<NodeId>& seeds,
                    const std::vector<NodeId>& rival, const std::string& model, std::uint64_t runs,
                    const Call& call = call_alone()) {
  return simulate_spread({call, graph, question_on(graph, rival, model), {.seed = 1, .runs = runs}}, seeds,
                         {.adoption = true});
}

TEST(Spread, MatchesEveryExactValueForBothSides) {
  const std::vector<ExactValue> values = exact_values();
  ASSERT_FALSE(values.empty());
  for (const ExactValue& value : values) {
    SCOPED_TRACE(value.name + " under " + value.model);
    const Evaluation result = simulate(value.graph, value.seeds, value.rival, value.model, 20000);
    EXPECT_NEAR(result.spread, value.spread, 4 * result.standard_error + 1e-8);
    EXPECT_NEAR(result.rival_spread, value.rival_spread, 4 * result.rival_standard_error + 1e-8);
    EXPECT_LT(result.standard_error, 0.03);
  }
}

TEST(Spread, StandardErrorsAreThoseOfTheCoins) {
  // We win 1 + 2 * Bernoulli(0.3) nodes, the rival 1 + Bernoulli(0.5).
  const GraphData graph = make_graph(5, {{0, 1, 0.3}, {1, 2, 1}, {3, 4, 0.5}});
  const Evaluation result = simulate(graph, {0}, {3}, "coicm", 1000);
  const double ours = (result.spread - 1) / 2;
  const double theirs = result.rival_spread - 1;
  EXPECT_NEAR(result.standard_error, 2 * std::sqrt(ours * (1 - ours) / 999), 1e-12);
  EXPECT_NEAR(result.rival_standard_error, std::sqrt(theirs * (1 - theirs) / 999), 1e-12);
  EXPECT_TRUE(std::isnan(simulate(graph, {0}, {3}, "coicm", 1).standard_error));
}

TEST(Spread, ACertainOutcomeHasNoErrorEvenInThirds) {
  const Evaluation result =
      simulate(make_graph(4, {{0, 3, 1}, {1, 3, 1}, {2, 3, 1}}), {0}, {1, 2}, "wave", 999);
  EXPECT_NEAR(result.spread, 4.0 / 3, 1e-9);
  EXPECT_EQ(result.standard_error, 0);
  EXPECT_EQ(result.rival_standard_error, 0);
}

TEST(Spread, AdoptionSplitsEachNodeOfTheWorkedExample) {
  const GraphData graph = make_graph(6, {{1, 0, 1}, {2, 0, 1}, {3, 1, 1}, {4, 1, 1}, {4, 2, 1}, {5, 2, 1}});
  const Evaluation result = simulate(graph, {4}, {3}, "wave", 10);
  std::vector<double> ours;
  std::vector<double> theirs;
  for (const Adoption& node : result.adoption) {
    ours.push_back(node.ours);
    theirs.push_back(node.rival);
  }
  EXPECT_EQ(ours, std::vector<double>({0.75, 0.5, 1, 0, 1, 0}));
  EXPECT_EQ(theirs, std::vector<double>({0.25, 0.5, 0, 1, 0, 0}));
}

TEST(Spread, EitherSideMayHaveNoSeeds) {
  const GraphData graph = make_graph(3, {{0, 1, 1}});
  for (const std::string& model : kModels) {
    EXPECT_EQ(simulate(graph, {0}, {}, model, 3).spread, 2);
    EXPECT_EQ(simulate(graph, {}, {0}, model, 3).rival_spread, 2);
    EXPECT_EQ(simulate(graph, {}, {}, model, 3).spread, 0);
  }
}

TEST(DistributedSpread, IsTheSameOnAnyNumberOfRanksEvenWithFewerRunsThanRanks) {
  std::mt19937_64 random(1);
  const GraphData graph = random_graph(random, 50, 200, ProbabilityKind::PerEdge);
  for (const std::string& model : kModels) {
    for (const std::uint64_t runs : {2, 501}) {
      const Evaluation alone = simulate(graph, {1, 2}, {3, 4}, model, runs);
      const Evaluation shared = simulate(graph, {1, 2}, {3, 4}, model, runs, call_on_all_ranks());
      EXPECT_EQ(shared.spread, alone.spread);
      EXPECT_EQ(shared.standard_error, alone.standard_error);
      EXPECT_EQ(shared.rival_spread, alone.rival_spread);
      EXPECT_EQ(shared.rival_standard_error, alone.rival_standard_error);
      EXPECT_EQ(shared.adoption.size(), all_ranks()->is_root() ? graph.nodes() : 0);
      for (std::size_t node = 0; node < shared.adoption.size(); ++node) {
        EXPECT_EQ(shared.adoption[node].ours, alone.adoption[node].ours);
        EXPECT_EQ(shared.adoption[node].rival, alone.adoption[node].rival);
      }
    }
  }
}

}  // namespace
}  // namespace tcim
