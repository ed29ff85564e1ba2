#include "tcim/evaluate.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/small_graphs.hpp"
#include "support/test_cluster.hpp"
#include "tcim/error.hpp"
#include "tcim/select.hpp"

namespace tcim {
namespace {

using Ids = std::vector<std::uint64_t>;

// A ring, so that every id is a node, with random chords.
Graph ring_with_chords(std::mt19937_64& random, std::uint64_t nodes, const std::string& probability) {
  Ids sources;
  Ids targets;
  std::vector<double> probabilities;
  for (std::uint64_t source = 0; source < nodes; ++source) {
    for (std::uint64_t target = 0; target < nodes; ++target) {
      if (target != (source + 1) % nodes && random() % nodes >= 3) continue;
      sources.push_back(source);
      targets.push_back(target);
      probabilities.push_back(static_cast<double>(1 + random() % 20) / 20);
    }
  }
  ReadOptions reading;
  reading.probability = probability;
  return Graph::from_edges(sources, targets, probabilities, reading);
}

TEST(Evaluate, AgreesWithReverseSamplingOnRandomGraphsUnderEveryModel) {
  constexpr std::uint64_t kNodes = 16;
  constexpr std::uint64_t kSamples = 50000;
  // A score lies in [0, 1], so its variance is at most 1/4.
  const double sampling_error = kNodes * 0.5 / std::sqrt(kSamples);
  std::mt19937_64 random(1);
  for (std::uint64_t trial = 0; trial < 6; ++trial) {
    const Graph graph =
        ring_with_chords(random, kNodes, std::array{"column", "weighted-cascade", "0.7"}[trial % 3]);
    SelectOptions selecting;
    for (const NodeId node : random_nodes(random, kNodes, 1 + trial / 2)) {
      selecting.rival.push_back(std::to_string(node));
    }
    selecting.k = 3;
    selecting.samples = kSamples;
    selecting.seed = trial;
    for (const std::string& model : kModels) {
      selecting.model = built_in_model(model);
      const Selection selection = select(graph, selecting);
      EvaluateOptions options{{}, selecting.rival, selecting.model, 10000, trial};
      double sampled = 0;
      for (const double gain : selection.gains) {
        options.seeds.push_back(selection.seeds[options.seeds.size()]);
        const Evaluation simulated = evaluate(graph, options);
        EXPECT_NEAR(simulated.spread, sampled += gain,
                    4 * std::hypot(simulated.standard_error, sampling_error))
            << model << ", trial " << trial;
      }
    }
  }
}

class OwnRule : public TieRule {
  std::string name() const override { return "wave"; }
  TieDetail detail() const override { return TieDetail::None; }
  double score(const Tie& /*tie*/, std::span<const std::uint8_t> /*seeded*/) const override { return 1; }
};

std::string refusal_of(const EvaluateOptions& options) {
  try {
    evaluate(Graph::from_edges(Ids{1, 2}, Ids{2, 3}, {}, {}, {{}, all_ranks()}), options);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(DistributedEvaluate, RefusesOnEveryRankAndNamesTheCause) {
  const auto coicm = built_in_model("coicm");
  const auto expect_named = [](const EvaluateOptions& options, const std::string& words) {
    EXPECT_NE(refusal_of(options).find(words), std::string::npos) << refusal_of(options);
  };
  expect_named({{"9"}, {}}, "'9'");
  expect_named({{"1"}, {"8"}}, "'8'");
  expect_named({{"3", "2", "1"}, {"2", "3"}}, "'2' (and 1 other)");
  expect_named({{"1"}, {}, coicm, 0}, "`runs = 0`");
  expect_named({{"1"}, {}, coicm, std::uint64_t{1} << 32}, "`runs = 4294967296`");
  expect_named({{"1"}, {}, nullptr}, "no model");
  expect_named({{"1"}, {}, std::make_shared<OwnRule>()}, "cannot be simulated");
  EXPECT_EQ(refusal_of({{"1", "1"}, {"3"}, coicm, 5}), "");
}

}  // namespace
}  // namespace tcim
