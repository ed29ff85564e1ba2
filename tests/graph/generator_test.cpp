#include "graph/graph_streams.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tcim {
namespace {

TEST(Generator, DegreesFollowTheWeights) {
  constexpr NodeId kNodes = 20000;
  const GraphData graph = generate_graph({kNodes, 200000, 2.3, 5}, {});
  EXPECT_NEAR(static_cast<double>(graph.edges()), 198000, 3000);
  std::vector<double> in(kNodes);
  std::vector<double> out(kNodes);
  std::vector<double> weights(kNodes);
  for (NodeId node = 0; node < kNodes; ++node) {
    const auto sources = graph.sources.subspan(graph.offsets[node], graph.in_degree(node));
    EXPECT_EQ(std::adjacent_find(sources.begin(), sources.end(), std::greater_equal()), sources.end());
    EXPECT_EQ(std::count(sources.begin(), sources.end(), node), 0);
    in[node] = graph.in_degree(node);
    for (const NodeId source : sources) ++out[source];
    weights[node] = std::pow(node + 30, -1 / 1.3);
  }
  const auto leading_share = [](std::vector<double> values) {
    std::sort(values.rbegin(), values.rend());
    return std::accumulate(values.begin(), values.begin() + 500, 0.0) /
           std::accumulate(values.begin(), values.end(), 0.0);
  };
  EXPECT_NEAR(leading_share(in), leading_share(weights), 0.015);
  EXPECT_NEAR(leading_share(out), leading_share(weights), 0.015);
  EXPECT_GT(std::max_element(in.begin(), in.end()) - in.begin(), 50) << "the ids are not shuffled";
}

TEST(Generator, DependsOnTheSeedAlone) {
  const auto fingerprint = [](std::uint64_t seed) {
    return generate_graph({100, 500, 2.3, seed}, {}).fingerprint();
  };
  EXPECT_EQ(fingerprint(1), fingerprint(1));
  EXPECT_NE(fingerprint(1), fingerprint(2));
}

}  // namespace
}  // namespace tcim
