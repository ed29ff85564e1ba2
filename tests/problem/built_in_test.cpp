#include "problem/models/built_in.hpp"

#include <gtest/gtest.h>

#include <random>

#include "support/small_graphs.hpp"
#include "tcim/error.hpp"

namespace tcim {
namespace {

constexpr std::uint32_t kNearer = 4;
constexpr std::uint32_t kTied = 4;
constexpr std::uint32_t kRivals = 2;

// The root, three nodes beside it, and a last level in which each node has an edge to some of those.
// Half the time, some edges skip a level, as lengths let them.
std::vector<TieEdge> random_paths(std::mt19937_64& random) {
  std::vector<TieEdge> edges;
  const bool skips = random() % 2 == 0;
  for (std::uint32_t from = kNearer; from < kNearer + kTied + kRivals; ++from) {
    const std::uint64_t targets = 1 + random() % 7;
    for (std::uint32_t to = 1; to < kNearer; ++to) {
      if ((targets >> (to - 1) & 1) != 0) edges.push_back({from, to});
    }
  }
  for (std::uint32_t from = kNearer - 1; from > 0; --from) {
    if (std::ranges::count(edges, from, &TieEdge::to) == 0) continue;
    edges.push_back({from, 0});
    if (skips && from > 1) edges.push_back({from, from - 1});
  }
  if (skips) edges.push_back({kNearer, 0});
  std::ranges::stable_sort(edges, std::greater(), &TieEdge::to);
  return edges;
}

double score_of(const TieRule& rule, const Tie& tie, std::uint32_t seeds) {
  std::vector<std::uint8_t> seeded(kTied);
  for (std::uint32_t i = 0; i < kTied; ++i) seeded[i] = seeds >> i & 1;
  return seeds == 0 ? 0 : rule.score(tie, seeded);
}

TEST(BuiltInModels, AreMonotoneAndSubmodularAsTheGuaranteeNeeds) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 150; ++trial) {
    const auto rule = built_in_model(kModels[trial % 3]);
    const std::vector<TieEdge> edges = random_paths(random);
    const Tie tie{kNearer, kTied, kRivals, edges};
    for (std::uint32_t seeds = 0; seeds < 1U << kTied; ++seeds) {
      const auto gain = [&](std::uint32_t before, std::uint32_t node) {
        return score_of(*rule, tie, before | 1U << node) - score_of(*rule, tie, before);
      };
      EXPECT_LE(score_of(*rule, tie, seeds), 1);
      for (std::uint32_t node = 0; node < kTied; ++node) {
        EXPECT_GE(gain(seeds, node), -1e-12) << trial;
        for (std::uint32_t other = 0; other < kTied; ++other) {
          EXPECT_LE(gain(seeds | 1U << other, node), gain(seeds, node) + 1e-12) << trial;
        }
      }
    }
  }
}

TEST(BuiltInModels, ScoreAllAdditionsAsTheyScoreEach) {
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 150; ++trial) {
    const auto rule = built_in_model(kModels[trial % 3]);
    const std::vector<TieEdge> edges = random_paths(random);
    const Tie tie{kNearer, kTied, kRivals, edges};
    for (std::uint32_t seeds = 0; seeds < 1U << kTied; ++seeds) {
      std::vector<std::uint8_t> seeded(kTied, 1);
      std::vector<std::uint32_t> added;
      for (std::uint32_t node = 0; node < kTied; ++node) {
        if ((seeds >> node & 1) == 0) seeded[added.emplace_back(node)] = 0;
      }
      std::vector<double> at_once(added.size());
      std::vector<double> by_default(added.size());
      rule->score_additions(tie, seeded, added, at_once);
      rule->TieRule::score_additions(tie, seeded, added, by_default);
      for (std::size_t i = 0; i < added.size(); ++i) {
        EXPECT_EQ(by_default[i], score_of(*rule, tie, seeds | 1U << added[i])) << trial;
        EXPECT_NEAR(at_once[i], by_default[i], 1e-12) << trial;
      }
    }
  }
}

TEST(BuiltInModels, RefuseAnUnknownName) { EXPECT_THROW(built_in_model("threshold"), InputError); }

}  // namespace
}  // namespace tcim
