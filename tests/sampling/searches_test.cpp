// The searches stand in for one another, and each may be given any batch.
#include <gtest/gtest.h>

#include "sampling/search/batch.hpp"
#include "sampling/search/sampler.hpp"
#include "support/small_graphs.hpp"

namespace tcim {
namespace {

struct Packed {
  std::vector<std::uint32_t> words;
  std::uint64_t visited = 0;

  bool operator==(const Packed&) const = default;
};

Packed packed_by(const std::unique_ptr<BatchSearch>& search, const Question& question,
                 const KnownSeeds& seeds, std::uint64_t at_once) {
  BatchPacker packer(question, seeds);
  Batch batch;
  SampleBlock block{};
  Packed packed;
  while (block.range.end < 1200) {
    EXPECT_TRUE(search->run(1, {block.range.end, block.range.end + at_once}, 1 << 24, batch));
    packer.append(batch, block);
    packed.visited += batch.visited;
  }
  EXPECT_TRUE(block.is_well_formed(question.rival.graph_nodes()));
  // Blanks fall into runs by batch.
  block.for_each_sample([&](const SampleView& sample) {
    packed.words.insert(packed.words.end(), sample.blanks(), word::kSeeTies);
    for (const auto part : {sample.in_nodes, sample.in_ties})
      packed.words.insert(packed.words.end(), part.begin(), sample.blanks() > 0 ? part.begin() : part.end());
  });
  return packed;
}

TEST(Searches, WalksAreWhatLevelsFind) {
  std::mt19937_64 random(1);
  Cluster alone;
  for (NodeId trial = 0; trial < 24; ++trial) {
    const NodeId nodes = trial % 4 == 0 ? 20000 : 60;  // Long walks are handed over.
    const auto rule = built_in_model(kModels[trial / 3 % 3]);
    const Question question(NodeSet(nodes, random_nodes(random, 30, trial % 5)), *rule,
                            {.diffusion = Diffusion::Threshold});
    const GraphData graph = question.diffusion.prepare_for_sampling(
        Call(alone), random_graph(random, nodes, std::size_t{6} * nodes, kKinds[trial % 3]));
    const KnownSeeds seeds(question, std::vector<NodeId>(trial / 12, 40));
    const Packed expected = packed_by(make_level_search(graph, question, seeds), question, seeds, 300);
    for (const std::uint64_t at_once : {1, 400})
      EXPECT_EQ(packed_by(make_walk_search(graph, question, seeds), question, seeds, at_once), expected)
          << trial;
  }
}

TEST(Searches, ATimedSampleDoesNotDependOnItsBatch) {
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 27; ++trial) {
    GraphData graph = random_graph(random, 300, 700, kKinds[trial % 3]);
    std::vector<std::uint32_t> lengths(graph.edges());
    for (std::uint32_t& length : lengths) length = 1 + random() % 3;
    graph.lengths = lengths;
    const auto rule = built_in_model(kModels[trial / 3 % 3]);
    const double head_start = rule->detail() == TieDetail::Paths ? 0 : trial % 3;
    const Question question(NodeSet(300, random_nodes(random, 100, 4)), *rule,
                            {.timing = Timing::of({0, 1, 3}, trial < 9 ? 8 : 1000, head_start)});
    const KnownSeeds seeds(question, std::vector<NodeId>(trial / 18, 200));
    EXPECT_EQ(packed_by(make_timed_search(graph, question, seeds), question, seeds, 1),
              packed_by(make_timed_search(graph, question, seeds), question, seeds, 400))
        << trial;
  }
}

TEST(Timing, IsExactInDecimals) {
  const auto ticks = [](LengthScale lengths, double deadline, double head_start) {
    const Timing timing = Timing::of(lengths, deadline, head_start);
    return std::pair<int, int>(timing.start, timing.last);
  };
  EXPECT_EQ(ticks({-1, 1, 3}, 0.3, 0.1), std::pair(2, 6));
  EXPECT_EQ(ticks({-1, 1, 3}, 0.35, 0.15), std::pair(3, 7));
  EXPECT_EQ(ticks({-1, 1, 3}, 0.34, 0.15), std::pair(3, 6));
  EXPECT_EQ(ticks({}, 2, 1e-30), std::pair(1, 4));
  EXPECT_EQ(ticks({-1, 25, 25}, 7.5, 2.5), std::pair(2, 6));
  EXPECT_EQ(ticks({3, 1, 2}, 2500, 500), std::pair(1, 5));
}

}  // namespace
}  // namespace tcim
