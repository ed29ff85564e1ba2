#include "sampling/search/sampler.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <set>

#include "base/checksum.hpp"
#include "graph/graph_streams.hpp"
#include "sampling/search/batch.hpp"
#include "support/plain_samples.hpp"
#include "support/small_graphs.hpp"

namespace tcim {
namespace {

using Nodes = std::vector<NodeId>;

std::uint64_t hash_of(const SampleBlock& block) {
  return Checksum().add_array(block.nodes).add_array(block.ties).value();
}

// The scores lie in [0, 1], so their variance is at most mean * (1 - mean).
void expect_spread(const GraphData& graph, const Nodes& rival, const std::string& model, const Nodes& seeds,
                   double exact, std::uint64_t samples) {
  const auto rule = built_in_model(model);
  const Score total = total_score(unpack(draw_samples(graph, rival, *rule, {0, samples})), *rule, seeds);
  const double mean = std::min(1.0, exact / graph.nodes());
  const auto count = static_cast<double>(samples);
  EXPECT_NEAR(static_cast<double>(total) / kWholeScore / count, mean,
              4.5 * std::sqrt(mean * (1 - mean) / count) + 1e-6);
}

TEST(Sampler, WorkedExample) {
  const GraphData graph = make_graph(6, {{1, 0, 1}, {2, 0, 1}, {3, 1, 1}, {4, 1, 1}, {4, 2, 1}, {5, 2, 1}});
  const std::vector<Nodes> seed_sets{{4}, {5}, {4, 5}, {1}};
  const std::map<std::string, std::vector<double>> scores{
      {"coicm", {1, 1, 1, 1}}, {"distance", {0.5, 0.5, 2.0 / 3, 1}}, {"wave", {0.75, 0.5, 0.75, 1}}};
  for (const std::string& model : kModels) {
    const auto rule = built_in_model(model);
    const std::vector<PlainSample> samples = unpack(draw_samples(graph, {3}, *rule, {0, 100}));
    const auto sample = std::find_if(samples.begin(), samples.end(),
                                     [](const PlainSample& s) { return !s.sure.empty() && s.sure[0] == 0; });
    ASSERT_NE(sample, samples.end());
    if (model != "coicm") {
      EXPECT_EQ(std::set(sample->sure.begin(), sample->sure.end()), (std::set<NodeId>{0, 1, 2}));
      EXPECT_EQ(std::set(sample->tied.begin(), sample->tied.end()), (std::set<NodeId>{4, 5}));
      EXPECT_EQ(sample->rivals, 1U);
    }
    for (std::size_t i = 0; i < seed_sets.size(); ++i) {
      EXPECT_EQ(sample->score(*rule, seed_sets[i]), std::llround(scores.at(model)[i] * kWholeScore))
          << model << i;
    }
  }
}

TEST(Sampler, MatchesTheExactReference) {
  const std::vector<ExactValue> values = exact_values();
  ASSERT_GT(values.size(), 40U);
  for (const ExactValue& value : values) {
    SCOPED_TRACE(value.name + ' ' + value.model);
    EXPECT_NEAR(exact_spread(value.graph, value.seeds, value.rival, value.model), value.spread, 1e-6);
    expect_spread(value.graph, value.rival, value.model, value.seeds, value.spread, 200'000);
  }
}

TEST(Sampler, MatchesEnumerationOnRandomGraphs) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 18; ++trial) {
    const GraphData graph = random_graph(random, 6, 13, kKinds[trial % 3]);
    const Nodes rival = random_nodes(random, 6, 1 + trial % 2);
    const Nodes seeds = random_nodes(random, 6, 2, rival);
    for (const std::string& model : kModels) {
      expect_spread(graph, rival, model, seeds, exact_spread(graph, seeds, rival, model), 60'000);
    }
  }
}

// Weighted cascade may hit one edge twice, and Wave must still count that neighbour once.
TEST(Sampler, KeepsEachEdgeOfATieOnceAndFarthestFirst) {
  std::mt19937_64 random(2);
  const GraphData graph = random_graph(random, 12, 30, ProbabilityKind::WeightedCascade);
  std::size_t edges = 0;
  for (const PlainSample& sample : unpack(draw_samples(graph, {0, 1}, *built_in_model("wave"), {0, 20000}))) {
    std::set<std::pair<NodeId, NodeId>> seen;
    std::set<NodeId> senders;
    for (const TieEdge& edge : sample.edges) {
      ASSERT_TRUE(seen.emplace(edge.from, edge.to).second);
      ASSERT_FALSE(senders.contains(edge.to));
      senders.insert(edge.from);
      ++edges;
    }
  }
  EXPECT_GT(edges, 1000U);
}

TEST(Sampler, ASampleDoesNotDependOnItsBatch) {
  std::mt19937_64 random(3);
  for (const ProbabilityKind kind : kKinds) {
    const GraphData graph = random_graph(random, 300, 900, kind);
    for (const std::string& model : kModels) {
      const auto rule = built_in_model(model);
      const SampleBlock whole = draw_samples(graph, {5, 6, 7}, *rule, {0, 5000});
      EXPECT_TRUE(whole.is_well_formed(graph.nodes()));
      for (const IndexRange part : {IndexRange{0, 1}, {1, 38}, {1234, 4321}, {4999, 5000}}) {
        EXPECT_EQ(hash_of(draw_samples(graph, {5, 6, 7}, *rule, part)), hash_of(whole.slice(part)));
      }
    }
  }
}

// Order aside, a sample is what it would be without sentinels, unless one of them is sure to win it.
TEST(Sampler, SentinelsEndJustTheSamplesThatTheyWin) {
  std::mt19937_64 random(5);
  const auto sorted = [](Nodes nodes) { return std::set(nodes.begin(), nodes.end()); };
  std::size_t ended = 0;
  std::size_t only_tied = 0;
  for (int trial = 0; trial < 27; ++trial) {
    const GraphData graph = random_graph(random, 120, 500, kKinds[trial % 3]);
    const auto rule = built_in_model(kModels[trial / 3 % 3]);
    const Nodes rival = random_nodes(random, 120, trial / 9);
    const Nodes sentinels = random_nodes(random, 120, 1 + trial % 2, rival);
    const auto has_sentinel = [&](const Nodes& nodes) {
      return std::find_first_of(nodes.begin(), nodes.end(), sentinels.begin(), sentinels.end()) !=
             nodes.end();
    };
    const SampleBlock whole = draw_samples(graph, rival, *rule, {0, 600});
    const std::vector<PlainSample> full = unpack(whole);
    for (const SampleBlock& block :
         {whole.slice(whole.range, sentinels), draw_samples(graph, rival, *rule, {0, 600}, sentinels)}) {
      const std::vector<PlainSample> cut = unpack(block);
      ASSERT_EQ(cut.size(), full.size());
      for (std::size_t i = 0; i < full.size(); ++i) {
        const PlainSample expected =
            has_sentinel(full[i].sure) ? PlainSample{{sentinels[0]}, {}, 0, {}} : full[i];
        ASSERT_EQ(sorted(cut[i].sure), sorted(expected.sure)) << trial;
        ASSERT_EQ(cut[i].tied, expected.tied) << trial;
        ASSERT_EQ(cut[i].edges.size(), expected.edges.size()) << trial;
        ended += has_sentinel(full[i].sure) ? 1 : 0;
        only_tied += has_sentinel(expected.tied) ? 1 : 0;
      }
    }
  }
  EXPECT_GT(ended, 1000U);
  EXPECT_GT(only_tied, 100U);
}

// The pilot goes by this count, and so do the sentinels.
TEST(Sampler, VisitsAsManyNodesInAnyBatches) {
  std::mt19937_64 random(6);
  for (int trial = 0; trial < 18; ++trial) {
    const GraphData graph = random_graph(random, 200, 900, kKinds[trial % 3]);
    const Question& question = question_on(graph, trial < 9 ? Nodes{} : Nodes{0}, kModels[trial / 3 % 3]);
    const auto visits_by = [&](std::uint64_t most_at_once) {
      Sampler sampler(graph, question, Nodes{1, 2, 3});
      std::uint64_t visits = 0;
      for (SampleBlock block{}; block.range.end < 1000;)
        visits += sampler.draw_batch(1, std::min<std::uint64_t>(1000, block.range.end + most_at_once), block);
      return visits;
    };
    EXPECT_EQ(visits_by(1), visits_by(1000)) << trial;
  }
}

// One root in 400 leads to 200,000 nodes, so batches sized for the others must give up and start again.
TEST(Sampler, SurvivesRareGiantSamples) {
  constexpr NodeId kNodes = 400'000;
  std::vector<TestEdge> edges;
  for (NodeId node = 1; node <= 1000; ++node) edges.push_back({0, node, 1});
  for (NodeId node = 200'000; node < kNodes; ++node) edges.push_back({node, 0, 1});
  const GraphData graph = make_graph(kNodes, edges, ProbabilityKind::Constant);
  Batch batch;
  const Question& question = question_on(graph, {}, "coicm");
  const KnownSeeds seeds(question, {});
  const auto search = make_level_search(graph, question, seeds);
  EXPECT_FALSE(search->run(1, {0, 8000}, 1'000'000, batch));
  std::size_t giants = 0;
  for (const PlainSample& sample : unpack(draw_samples(graph, {}, *built_in_model("coicm"), {0, 8000}))) {
    const NodeId root = sample.sure[0];
    ASSERT_EQ(sample.sure.size(), root == 0 ? 200'001U : root <= 1000 ? 200'002U : 1U);
    giants += root <= 1000 ? 1 : 0;
  }
  EXPECT_GT(giants, 5U);
}

// If this fails, samples have changed: raise kSamplerVersion, and add its hashes here.
TEST(Sampler, IsPinnedToItsVersion) {
  const std::map<std::uint64_t, std::vector<std::uint64_t>> hashes_by_version{
      {1,
       {15866605018177775013U, 314656129261669692U, 11700978881099547758U, 11533227372337243045U,
        8273675977006597049U, 6037098664055575997U, 563755715545593662U, 10871116637460212075U,
        16095128735118355550U}},
      {2,
       {2194915831791023092U, 15218984185466779452U, 13997268696296721435U, 896218662397255579U,
        4676031092616984496U, 5121739258848834103U, 15062366985345755198U, 4648012059118925795U,
        11303145530800674468U}}};
  GraphData cascade = generate_graph({500, 3000, 2.3, 1}, {});
  GraphData constant = cascade;
  constant.kind = ProbabilityKind::Constant;
  constant.constant_probability = 0.1F;
  std::mt19937_64 random(4);
  std::vector<std::uint64_t> hashes;
  for (const GraphData& graph :
       {cascade, constant, random_graph(random, 500, 1200, ProbabilityKind::PerEdge)}) {
    for (const std::string& model : kModels) {
      hashes.push_back(
          hash_of(draw_samples(graph, {1, 2, 3, 5, 8, 13, 21, 34}, *built_in_model(model), {0, 10000})));
    }
  }
  EXPECT_EQ(hashes, hashes_by_version.at(kSamplerVersion));
}

}  // namespace
}  // namespace tcim
