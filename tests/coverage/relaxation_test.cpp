// The bound on the gap, against enumeration on the same samples and against exact gaps.
#include <gtest/gtest.h>

#include <cmath>

#include "coverage/gap/gap_bounds.hpp"
#include "sampling/resumable_sampler.hpp"
#include "support/plain_samples.hpp"
#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

using NodeList = std::vector<NodeId>;

SamplePool pool_of(const Problem& problem, Stream stream, std::uint64_t count,
                   const NodeList& sentinels = {}) {
  ResumableSampler sampler(problem);
  sampler.set_sentinels(sentinels);
  SamplePool pool;
  sampler.grow(pool, stream, count, "sampling");
  return pool;
}

// A rule of a user's own: each tied seed has one try, with the chance 0.3.
class Tries : public TieRule {
  std::string name() const override { return "tries"; }
  TieDetail detail() const override { return TieDetail::Counts; }
  double score(const Tie& /*tie*/, std::span<const std::uint8_t> seeded) const override {
    return 1 - std::pow(0.7, std::ranges::count(seeded, 1));
  }
};

// The most that any allowed set makes of the sum that the relaxation bounds. The samples are whole.
double enumerated(const Problem& problem, const std::vector<PlainSample>& samples, const NodeList& seeds,
                  double eta) {
  const auto scores_with = [&](NodeList nodes) {
    nodes.insert(nodes.end(), problem.question.own.begin(), problem.question.own.end());
    std::vector<double> scores(samples.size());
    for (std::size_t j = 0; j < samples.size(); ++j)
      scores[j] = in_samples(samples[j].score(problem.question.rule, nodes));
    return scores;
  };
  const std::vector<double> ours = scores_with(seeds);
  double most = 0;
  const std::function<void(const NodeList&, const Constraint&)> extend = [&](const NodeList& set,
                                                                             const Constraint& left) {
    const std::vector<double> theirs = scores_with(set);
    double sum = 0;
    for (std::size_t j = 0; j < samples.size(); ++j) sum -= std::log1p(-eta * (theirs[j] - ours[j])) / eta;
    most = std::max(most, sum);
    for (NodeId node = set.empty() ? 0 : set.back() + 1; node < problem.graph.nodes(); ++node) {
      if (!left.allows(node)) continue;
      NodeList larger = set;
      larger.push_back(node);
      Constraint rest = left;
      rest.take(node);
      extend(larger, rest);
    }
  };
  extend({}, problem.constraint);
  return most;
}

TEST(DistributedRelaxation, BoundsEverySeedSetOnThePool) {
  constexpr NodeId kNodes = 10;
  std::mt19937_64 random(1);
  const Tries tries;
  int tight = 0;
  for (int trial = 0; trial < 160; ++trial) {
    const GraphData graph = random_graph(random, kNodes, 14 + trial % 12, ProbabilityKind::PerEdge);
    const NodeList rival = random_nodes(random, kNodes, trial % 3);
    Extensions terms{.own = random_nodes(random, kNodes, random() % 3 / 2, rival)};
    NodeList taken = rival;
    taken.insert(taken.end(), terms.own.begin(), terms.own.end());
    const bool has_budget = random() % 3 == 0;
    if (has_budget)
      terms.costs.emplace(kNodes, NodeList{0, 1, 2, 3, 4, 5, 6, 7, 8, 9},
                          std::vector{1.0, 2.0, 1.5, 1.0, 3.0, 4.0, 1.0, 2.5, 1.0, 2.0});
    const TieRule& rule =
        trial % 5 == 4 ? tries : *built_in_model(trial % 5 == 3 ? "rival-wins" : kModels[trial % 5]);
    const Question question(NodeSet(kNodes, rival), rule, std::move(terms));
    const Constraint constraint = has_budget ? Constraint::knapsack(question, 3.2)
                                             : Constraint::cardinality(question, 1 + random() % 3);
    const Problem problem{call_on_all_ranks(), graph, question, {.seed = 1}, constraint};
    const Problem alone{call_alone(), graph, question, {.seed = 1}, constraint};

    // A first seed at random makes a poor set, and may be a sentinel.
    NodeList first = random_nodes(random, kNodes, random() % 2, taken);
    std::erase_if(first, [&](NodeId node) { return !constraint.allows(node); });
    const NodeList sentinels = random() % 2 == 0 ? first : NodeList();
    const NodeList seeds =
        pick_greedily(problem, coverage_of(problem, pool_of(problem, Stream::Select, 60, sentinels)),
                      {.first_seeds = first})
            .seeds;
    const ReferenceSeeds reference{seeds, sentinels.size(), random() % 2 == 0 ? 0.5 : 0.05,
                                   static_cast<double>(random() % 3 * 40)};
    const double bound =
        Relaxation(problem, pool_of(problem, Stream::Validate, 300, sentinels), reference).least_bound({200});
    EXPECT_EQ(
        bound,
        Relaxation(alone, pool_of(alone, Stream::Validate, 300, sentinels), reference).least_bound({200}));

    std::vector<PlainSample> whole;
    const SamplePool uncut = pool_of(alone, Stream::Validate, 300);
    for (const SampleBlock& block : uncut.blocks())
      std::ranges::move(unpack(block), std::back_inserter(whole));
    const double exact = enumerated(problem, whole, seeds, reference.eta);
    EXPECT_GE(bound, exact - 1e-3) << trial;
    tight += bound < exact + 1 ? 1 : 0;
  }
  EXPECT_GE(tight, 50);
}

// Each of the nodes 0, 1, 2, ... surely reaches the leaves in its ranges.
GraphData covering(const std::vector<std::vector<IndexRange>>& sets) {
  std::vector<TestEdge> edges;
  NodeId nodes = 0;
  for (NodeId set = 0; set < sets.size(); ++set) {
    for (const IndexRange range : sets[set]) {
      for (auto leaf = static_cast<NodeId>(sets.size() + range.begin); leaf < sets.size() + range.end; ++leaf)
        edges.push_back({set, leaf, 1});
      nodes = std::max(nodes, static_cast<NodeId>(sets.size() + range.end));
    }
  }
  return make_graph(nodes, edges);
}

struct Trap {
  GraphData graph;
  NodeList best;
  NodeList sentinels = {};
};

TEST(GapTest, IsNearTheTrueGapOfATrap) {
  const std::vector<Trap> traps{
      // The greedy takes a set that straddles the two best.
      {covering({{{0, 100}}, {{100, 200}}, {{49, 151}}}), {0, 1}},
      {covering({{{0, 100}}, {{100, 200}}, {{15, 118}}}), {0, 1}},
      {covering({{{0, 90}}, {{90, 180}}, {{180, 270}}, {{0, 35}, {90, 125}, {180, 215}}}), {0, 1, 2}},
      // The sentinel's samples are cut short, and hide that the best node wins them too.
      {covering({{{0, 170}}, {{0, 200}}}), {1}, {0}},
      {covering({{{0, 120}}, {{0, 140}}, {{140, 200}}}), {1, 2}, {0}},
  };
  for (const Trap& trap : traps) {
    const Problem problem = make_problem(call_alone(), trap.graph, {}, "coicm", trap.best.size());
    const GreedyResult picked =
        pick_greedily(problem, coverage_of(problem, pool_of(problem, Stream::Select, 300000, trap.sentinels)),
                      {.first_seeds = trap.sentinels});
    const double ours = exact_spread(trap.graph, picked.seeds, {}, "coicm");
    const double best = exact_spread(trap.graph, trap.best, {}, "coicm");
    const double gap = 1 - ours / best;
    ASSERT_TRUE(gap > 0.05 && gap < 0.25) << gap;
    const GapBounds bounds = GapTest(problem, {picked, trap.sentinels.size(), 300000},
                                     pool_of(problem, Stream::Validate, 1000000, trap.sentinels), 10)
                                 .prove(0, 0, false, 500);
    EXPECT_TRUE(bounds.lower <= ours && bounds.upper >= best && bounds.excess >= best - ours);
    EXPECT_NEAR(bounds.relative(), gap + 0.01, 0.01);
  }
}

// Here the seed is the best on every pool, so the whole gap is the margin for sampling error.
TEST(GapTest, FollowsItsFormulas) {
  const GraphData graph = covering({{{0, 9}}, {{9, 11}}});
  const Problem problem = make_problem(call_alone(), graph, {}, "coicm", 1);
  const GreedyResult picked{{0}, {3000 * kWholeScore}};
  const SamplePool checking = pool_of(problem, Stream::Validate, 2000);
  const double a = 4;
  const GapBounds bounds = GapTest(problem, {picked, 0, 4000}, checking, a).prove(0, 0, false);
  const double score = in_samples(score_seeds(problem, checking, picked.seeds, {})[0]);
  const double margin = a / std::sqrt(6 * a / 1500);
  const double nodes_each = 13.0 / 2000;
  EXPECT_NEAR(bounds.excess, margin * nodes_each, 1e-4);
  EXPECT_NEAR(bounds.lower,
              (std::pow(std::sqrt(score + 2 * a / 9) - std::sqrt(a / 2), 2) - a / 18) * nodes_each, 1e-9);
  EXPECT_NEAR(bounds.upper, (margin + std::pow(std::sqrt(score + a / 2) + std::sqrt(a / 2), 2)) * nodes_each,
              1e-4);
  EXPECT_DOUBLE_EQ(bounds.relative(), bounds.excess / (bounds.lower + bounds.excess));
}

}  // namespace
}  // namespace tcim
