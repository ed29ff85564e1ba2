#include "sampling/load_balancer.hpp"

#include <gtest/gtest.h>

#include <random>
#include <thread>

#include "coverage/greedy/greedy.hpp"
#include "graph/graph_streams.hpp"
#include "sampling/resumable_sampler.hpp"
#include "support/plain_samples.hpp"
#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

using Amounts = std::vector<std::uint64_t>;
using Ranks = std::vector<RankStatus>;
constexpr std::uint64_t kAmple = RankStatus::kAnyNumber;

TEST(LoadBalancer, AmountsFollowSpeedWithinRoom) {
  EXPECT_EQ(fair_amounts(900, Ranks{{0, 0, kAmple}, {0, 0, kAmple}, {0, 0, kAmple}}),
            (Amounts{300, 300, 300}));
  EXPECT_EQ(fair_amounts(800, Ranks{{0, 3ULL * 3600, kAmple}, {0, 3600, kAmple}}), (Amounts{600, 200}));
  EXPECT_EQ(fair_amounts(800, Ranks{{0, 3ULL * 3600, 100}, {0, 3600, kAmple}}), (Amounts{100, 700}));
  EXPECT_EQ(fair_amounts(800, Ranks{{0, 3ULL * 3600, 100}, {0, 3600, 100}}), (Amounts{400, 400}));
}

TEST(LoadBalancer, DealsEachSampleOnceWhateverTheNews) {
  std::mt19937_64 random(5);
  for (int trial = 0; trial < 300; ++trial) {
    Ranks ranks(1 + random() % 9, {0, 0, kAmple});
    std::vector<IndexRange> missing;
    std::vector<int> due;
    for (std::uint64_t gaps = 1 + random() % 4; gaps > 0; --gaps) {
      due.resize(due.size() + random() % 20, 0);
      missing.push_back({due.size(), due.size() + 1 + random() % 300});
      due.resize(missing.back().end, 1);
    }
    LoadBalancer balancer(missing, ranks);
    while (balancer.left() > 0) {
      for (RankStatus& rank : ranks)
        rank = {0, random() % 4 * (random() % 10'000'000), random() % 3 == 0 ? random() % 50 : kAmple};
      balancer.rebalance(ranks, 0.2);
      const bool fits = have_room(ranks, balancer.left());
      for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
        ASSERT_TRUE(!fits || balancer.left_to(rank) <= ranks[rank].room) << trial;
        for (std::uint64_t steps = random() % 20; steps > 0 && balancer.left_to(rank) > 0; --steps) {
          --due.at(balancer.share_of(rank).back().begin);
          balancer.advance(rank, 1);
        }
      }
    }
    ASSERT_EQ(due, std::vector<int>(due.size())) << trial;
  }
}

// The first rank and then the last seem far the slowest, as they are held up before every meeting.
TEST(DistributedDealing, ASlowRankDrawsLessAndTheSeedsStay) {
  constexpr std::uint64_t kSamples = 300'000;
  Cluster& cluster = *all_ranks();
  const GraphData graph = generate_graph({.nodes = 2000, .edges = 12000}, {});
  bool is_drawing = false;
  const auto pick = [&](const Call& call, std::uint64_t& own) {
    const Problem problem = make_problem(call, graph, {7}, "wave", 5);
    ResumableSampler sampler(problem);
    SamplePool pool;
    is_drawing = true;
    sampler.grow(pool, Stream::Select, kSamples / 100, "");
    sampler.grow(pool, Stream::Select, kSamples, "");
    is_drawing = false;
    own = 0;
    for (const SampleBlock& block : pool.blocks()) own += block.range.size();
    return pick_greedily(problem, coverage_of(problem, pool));
  };
  std::uint64_t own = 0;
  const GreedyResult expected = pick(call_alone(), own);
  for (const int slow : {0, cluster.ranks() - 1}) {
    Call call(cluster);
    call.callbacks.should_stop = [&] {
      if (is_drawing)
        std::this_thread::sleep_for(std::chrono::milliseconds(cluster.rank() == slow ? 600 : 6));
      return false;
    };
    const GreedyResult picked = pick(call, own);
    EXPECT_EQ(picked.seeds, expected.seeds);
    EXPECT_EQ(picked.gains, expected.gains);
    EXPECT_EQ(cluster.sum_of(own), kSamples);
    if (cluster.rank() == slow && cluster.ranks() > 1) {
      EXPECT_LT(own, kSamples / cluster.ranks() * 3 / 4);
    }
  }
}

}  // namespace
}  // namespace tcim
