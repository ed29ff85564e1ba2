#include "coverage/greedy/greedy.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "coverage/greedy/gain_index.hpp"
#include "graph/graph_streams.hpp"
#include "support/plain_samples.hpp"
#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

using Nodes = std::vector<NodeId>;

Nodes with(Nodes nodes, NodeId another) {
  nodes.push_back(another);
  return nodes;
}

// This rank's share of the samples, in two blocks.
SamplePool share_of(const Problem& problem, std::uint64_t samples) {
  const Nodes rival(problem.question.rival.members().begin(), problem.question.rival.members().end());
  SamplePool pool;
  pool.resize(samples);
  for (const int half : {1, 0}) {
    pool.add(draw_samples(problem.graph, rival, problem.question.rule,
                          problem.call.cluster.share({0, samples}).part(half, 2)));
  }
  return pool;
}

// The greedy as the paper has it: every free node's gain, from nothing, in every iteration.
GreedyResult whole_vector_greedy(const Problem& problem, const Nodes& rival, std::uint64_t count,
                                 const Nodes& first = {}) {
  const std::vector<PlainSample> samples =
      unpack(draw_samples(problem.graph, rival, problem.question.rule, {0, count}));
  GreedyResult result;
  result.optimum_bound = static_cast<Score>(count) * kWholeScore;
  for (;;) {
    const Score score = total_score(samples, problem.question.rule, result.seeds);
    std::vector<Score> gains(problem.graph.nodes(), -1);
    for (NodeId node = 0; node < gains.size(); ++node) {
      const bool taken = problem.question.rival.contains(node) ||
                         std::count(result.seeds.begin(), result.seeds.end(), node) > 0;
      if (!taken) gains[node] = total_score(samples, problem.question.rule, with(result.seeds, node)) - score;
    }
    const bool is_given = result.seeds.size() < first.size();
    const auto leader =
        is_given ? first[result.seeds.size()]
                 : static_cast<NodeId>(std::max_element(gains.begin(), gains.end()) - gains.begin());
    const Score gain = gains[leader];
    std::sort(gains.rbegin(), gains.rend());
    Score bound = score;
    for (NodeId i = 0; i < problem.k(); ++i) bound += std::max<Score>(gains[i], 0);
    if (!is_given) result.optimum_bound = std::min(result.optimum_bound, bound);
    if (result.seeds.size() == problem.k()) return result;
    result.seeds.push_back(leader);
    result.gains.push_back(gain);
  }
}

TEST(GainIndex, MaintainsWhatRecomputingGives) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 45; ++trial) {
    const GraphData graph = random_graph(random, 20, 60, kKinds[trial % 3]);
    const Nodes rival = random_nodes(random, 20, trial % 4);
    const auto rule = built_in_model(kModels[trial / 3 % 3]);
    const SampleBlock block = draw_samples(graph, rival, *rule, {0, 400});
    const std::vector<PlainSample> samples = unpack(block);
    Nodes order = random_nodes(random, 20, 5 + trial % 15, rival);
    const NodeSet candidates(20, order);
    std::shuffle(order.begin(), order.end(), random);

    const Problem problem = make_problem(call_alone(), graph, rival, rule->name(), 5);
    GainIndex index(problem, {&block, 1}, candidates, {}, 1);
    for (Nodes seeds; seeds.size() < 5;
         index.add_seed(candidates.place_of(seeds.emplace_back(order[seeds.size()])))) {
      const GainIndex rebuilt(problem, {&block, 1}, candidates, seeds, 1);
      for (const NodeId node : candidates.members()) {
        const Score gain =
            total_score(samples, *rule, with(seeds, node)) - total_score(samples, *rule, seeds);
        ASSERT_EQ(index.gain(candidates.place_of(node)), gain) << trial;
        ASSERT_EQ(rebuilt.gains()[candidates.place_of(node)], gain) << trial;
      }
    }
  }
}

TEST(DistributedGainCeilings, AreTheSamplesThatHoldEachNodeWhicheverWayTheyAreCounted) {
  std::mt19937_64 random(3);
  const SmallPieces pieces(*all_ranks());
  for (int trial = 0; trial < 18; ++trial) {
    const NodeId nodes = trial < 3 ? 3 : 41;
    const GraphData graph = random_graph(random, nodes, std::size_t{2} * nodes, kKinds[trial % 3]);
    const Nodes rival = random_nodes(random, nodes, trial % 3);
    const Problem problem = make_problem(call_on_all_ranks(), graph, rival, "coicm", 1);
    const std::uint64_t count = trial % 4 == 0 ? 2 : 200;
    const std::vector<PlainSample> samples =
        unpack(draw_samples(graph, rival, problem.question.rule, {0, count}));
    std::vector<Score> expected(nodes);
    for (NodeId node = 0; node < nodes; ++node)
      expected[node] = total_score(samples, problem.question.rule, {node});
    std::vector<Score> falling = expected;
    std::sort(falling.rbegin(), falling.rend());
    falling.push_back(0);
    for (const bool routed : {false, true}) {
      const GainBounds bounds(problem, problem.constraint, share_of(problem, count), {.routed = routed});
      for (const NodeId place : {0U, 1U, 2U, nodes / 2, nodes - 1, nodes}) {
        EXPECT_EQ(bounds.largest(place + 1), falling[place]) << trial;
        Nodes above;
        for (NodeId node = 0; node < nodes; ++node) {
          if (expected[node] > falling[place]) above.push_back(node);
        }
        EXPECT_EQ(bounds.above(falling[place]).nodes, above) << trial;
      }
    }
  }
}

TEST(DistributedGreedy, SendsNothingOfSizeNWhereTheSamplesAreFew) {
  constexpr NodeId kNodes = 200'000;
  const GraphData graph = make_graph(kNodes, {{0, 1, 1}});
  const Problem problem = make_problem(call_on_all_ranks(), graph, {}, "coicm", 2);
  Cluster& cluster = problem.call.cluster;
  const std::uint64_t before = cluster.traffic().bytes;
  const GreedyResult picked = pick_greedily(problem, coverage_of(problem, share_of(problem, 100)));
  EXPECT_GE(picked.gains.at(1), kWholeScore);
  // A lone rank sums its vector with nobody.
  EXPECT_LT(cluster.traffic().bytes - before, kNodes / 20 + (cluster.ranks() == 1 ? 4 * kNodes : 0));
}

TEST(DistributedGreedy, PicksWhatTheWholeVectorWould) {
  std::mt19937_64 random(2);
  int widenings = 0;
  for (int trial = 0; trial < 54; ++trial) {
    const GraphData graph = random_graph(random, 30, 20 + random() % 80, kKinds[trial % 3]);
    const Nodes rival = random_nodes(random, 30, trial % 4);
    const auto k = static_cast<NodeId>(trial % 9 == 0 ? 30 - rival.size() : 1 + random() % 8);
    const Problem problem = make_problem(call_on_all_ranks(), graph, rival, kModels[trial / 3 % 3], k);
    const std::uint64_t samples = trial % 5 == 0 ? 3 : 300;
    const SamplePool pool = share_of(problem, samples);
    const GreedyResult expected = whole_vector_greedy(problem, rival, samples);
    using Variant = std::pair<bool, CountingOptions>;
    for (const auto& [bounds, counting] :
         {Variant{false, {}}, {true, {}}, {true, {5, false}}, {true, {.routed = true}}, {false, {5, true}}}) {
      const GreedyOptions options{.bound_optimum = bounds};
      const GreedyResult picked = pick_greedily(problem, coverage_of(problem, pool, counting), options);
      EXPECT_EQ(picked.seeds, expected.seeds) << trial;
      EXPECT_EQ(picked.gains, expected.gains) << trial;
      EXPECT_TRUE(!options.bound_optimum || picked.optimum_bound == expected.optimum_bound) << trial;
      widenings += picked.widenings;
    }
    EXPECT_EQ(score_seeds(problem, pool, expected.seeds, {}), expected.gains);
  }
  EXPECT_GT(widenings, 10);
}

TEST(DistributedGreedy, BeginsWithTheSeedsThatItIsGiven) {
  std::mt19937_64 random(4);
  for (int trial = 0; trial < 18; ++trial) {
    const GraphData graph = random_graph(random, 30, 70, kKinds[trial % 3]);
    const Nodes rival = random_nodes(random, 30, trial % 2 == 0 ? 0 : 3);
    const Nodes first = random_nodes(random, 30, 2, rival);
    const Problem problem =
        make_problem(call_on_all_ranks(), graph, rival, kModels[trial / 3 % 3], 2 + trial % 4);
    const GreedyResult expected = whole_vector_greedy(problem, rival, 200, first);
    const GreedyResult picked = pick_greedily(problem, coverage_of(problem, share_of(problem, 200)),
                                              {.first_seeds = first, .bound_optimum = true});
    EXPECT_EQ(picked.seeds, expected.seeds) << trial;
    EXPECT_EQ(picked.gains, expected.gains) << trial;
    EXPECT_EQ(picked.optimum_bound, expected.optimum_bound) << trial;
  }
}

// Far more candidates than leaders, so that most wait under old gains. Under the second rule, gains rise.
TEST(DistributedGreedy, IsLazyWithoutChangingTheSeeds) {
  struct BetterTogether : TieRule {
    std::string name() const override { return "together"; }
    TieDetail detail() const override { return TieDetail::Counts; }
    double score(const Tie& tie, std::span<const std::uint8_t> seeded) const override {
      return std::pow(static_cast<double>(std::count(seeded.begin(), seeded.end(), 1)) / tie.tied, 2);
    }
  };
  std::mt19937_64 random(5);
  const GraphData graph = random_graph(random, 200, 900, ProbabilityKind::PerEdge);
  const Nodes rival = random_nodes(random, 200, 40);
  const std::vector<std::shared_ptr<const TieRule>> rules{built_in_model("wave"),
                                                          std::make_shared<BetterTogether>()};
  for (const auto& rule : rules) {
    const Question question(NodeSet(200, rival), *rule);
    const Problem problem{
        call_on_all_ranks(), graph, question, {.seed = 1}, Constraint::cardinality(question, 60)};
    const GreedyResult expected = whole_vector_greedy(problem, rival, 300);
    const GreedyResult picked =
        pick_greedily(problem, coverage_of(problem, share_of(problem, 300)), {.bound_optimum = true});
    EXPECT_EQ(picked.seeds, expected.seeds) << rule->name();
    EXPECT_EQ(picked.gains, expected.gains) << rule->name();
    EXPECT_GE(picked.optimum_bound, expected.optimum_bound) << rule->name();
  }
}

TEST(DistributedGreedy, SendsLittleForEachFurtherSeed) {
  const GraphData graph = generate_graph({20'000, 100'000, 2.3, 1}, {});
  const auto bytes_for = [&](NodeId k) {
    const Problem problem = make_problem(call_on_all_ranks(), graph, {}, "coicm", k);
    const SamplePool pool = share_of(problem, 50'000);
    const std::uint64_t before = problem.call.cluster.traffic().bytes;
    pick_greedily(problem, coverage_of(problem, pool));
    return problem.call.cluster.traffic().bytes - before;
  };
  // The gains of 2,000 candidates, 2,000 times over, would be 32 MB.
  EXPECT_LT(bytes_for(2000), bytes_for(10) + 4'000'000);
}

// Node 8 takes 6 of the 9 samples of node 9. That leaves it level with node 1, the best outside the first
// list.
TEST(Greedy, LooksOutsideTheCandidatesOnADraw) {
  SampleBlock block{{0, 18}, {}, {}};
  for (int sample = 0; sample < 18; ++sample) {
    block.nodes.push_back(word::as_first(sample < 12 ? 8 : sample < 15 ? 9 : 1));
    if (sample < 6) block.nodes.push_back(9);
  }
  const GraphData graph = make_graph(10, {});
  const Problem problem = make_problem(call_alone(), graph, {}, "coicm", 2);
  SamplePool pool;
  pool.add(std::move(block));
  pool.resize(18);
  const GreedyResult picked = pick_greedily(problem, coverage_of(problem, pool));
  EXPECT_EQ(picked.seeds, (Nodes{8, 1}));
  EXPECT_EQ(picked.widenings, 1);
}

// The sum of two pools' scores, each capped, is no coverage of one pool. Every gain is scored afresh.
TEST(Greedy, MaximizesAFunctionOfSeveralPools) {
  const GraphData first = make_graph(8, {{0, 3, 1}, {0, 4, 1}, {0, 5, 1}, {1, 6, 1}, {1, 7, 1}});
  const GraphData second = make_graph(8, {{2, 3, 1}});
  const std::array problems{make_problem(call_alone(), first, {}, "coicm", 2),
                            make_problem(call_alone(), second, {}, "coicm", 2)};
  const std::array pools{share_of(problems[0], 8000), share_of(problems[1], 8000)};
  struct Afresh : MarginalGains {
    std::function<Score(const Nodes&)> score;
    Nodes seeds;
    std::vector<RankedGain> ranked;

    std::span<const RankedGain> best(std::size_t count) override {
      ranked.clear();
      for (NodeId node = 0; node < 8; ++node) {
        if (has_seed(node)) continue;
        const Score gain = score(with(seeds, node)) - score(seeds);
        ranked.push_back({gain, node, static_cast<double>(gain)});
      }
      std::ranges::sort(ranked, &RankedGain::beats);
      return std::span(ranked).first(std::min(count, ranked.size()));
    }
    NodeId node_of(const RankedGain& listed) const override { return listed.place; }
    Score others() const override { return 0; }
    void widen(Score, std::span<const NodeId>, double) override { ADD_FAILURE(); }
    Score add_seed(NodeId node) override {
      const Score before = score(seeds);
      return score(seeds = with(seeds, node)) - before;
    }
    bool has_seed(NodeId node) const override { return std::ranges::count(seeds, node) > 0; }
  };
  const auto seeds_at = [&](Score cap) {
    const auto gains = [&](auto&&...) {
      auto made = std::make_unique<Afresh>();
      made->score = [&](const Nodes& seeds) {
        return std::min(cap, sum_of(score_seeds(problems[0], pools[0], seeds, {}))) +
               std::min(cap, sum_of(score_seeds(problems[1], pools[1], seeds, {})));
      };
      return made;
    };
    return pick_greedily(problems[0], {2 * cap, gains}).seeds;
  };
  // Node 0 reaches 4 and 1 nodes of the two graphs, node 1 reaches 3 and 1, and node 2 reaches 1 and 2.
  EXPECT_EQ(seeds_at(8000 * kWholeScore), (Nodes{0, 1}));
  EXPECT_EQ(seeds_at(3500 * kWholeScore), (Nodes{0, 2}));
}

TEST(DistributedGreedy, EndsEvenIfARuleLetsScoresFall) {
  struct Crowded : TieRule {
    std::string name() const override { return "crowded"; }
    TieDetail detail() const override { return TieDetail::Counts; }
    double score(const Tie&, std::span<const std::uint8_t> seeded) const override {
      return std::count(seeded.begin(), seeded.end(), 1) == 1 ? 1 : 0;
    }
  };
  // Nodes 0 and 1 tie with the rival, 2, at all the others.
  std::vector<TestEdge> edges;
  for (NodeId edge = 9; edge < 24; ++edge) edges.push_back({edge % 3, edge / 3, 1});
  const GraphData graph = make_graph(8, edges);
  const Crowded rule;
  const Call& call = call_on_all_ranks();
  const Question question(NodeSet(8, Nodes{2}), rule);
  const Problem problem{call, graph, question, {.seed = 1}, Constraint::cardinality(question, 7)};
  EXPECT_EQ(pick_greedily(problem, coverage_of(problem, share_of(problem, 200)), {.bound_optimum = true})
                .seeds.size(),
            7U);
}

// Six twins lead the vector and reach the same 60 nodes, so the first seed takes all their gains away.
// What is left lies with small hubs, far outside the first candidates.
TEST(DistributedGreedy, BoundsTheOptimumOverAllFreeNodes) {
  std::vector<TestEdge> edges;
  for (NodeId node = 10; node < 70; ++node) {
    for (NodeId twin = 0; twin < 6; ++twin) edges.push_back({twin, node, 1});
  }
  for (NodeId node = 70; node < 102; ++node) edges.push_back({6 + node % 4, node, 1});
  const GraphData graph = make_graph(102, edges);
  const Problem problem = make_problem(call_on_all_ranks(), graph, {}, "coicm", 2);
  const SamplePool pool = share_of(problem, 1000);
  const GreedyResult expected = whole_vector_greedy(problem, {}, 1000);

  const GainBounds bounds(problem, problem.constraint, pool);
  ASSERT_EQ(bounds.above(bounds.largest(4) / 3).nodes, (Nodes{0, 1, 2, 3, 4, 5}));
  const std::vector<PlainSample> samples = unpack(draw_samples(graph, {}, problem.question.rule, {0, 1000}));
  EXPECT_LT(total_score(samples, problem.question.rule, {0, 1, 2, 3, 4, 5}), expected.optimum_bound);

  const GreedyResult picked = pick_greedily(problem, coverage_of(problem, pool), {.bound_optimum = true});
  EXPECT_EQ(picked.optimum_bound, expected.optimum_bound);
  EXPECT_GT(picked.widenings, 0);
}

}  // namespace
}  // namespace tcim
