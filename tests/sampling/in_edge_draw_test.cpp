#include "sampling/search/in_edge_draw.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/random.hpp"
#include "problem/diffusion_model.hpp"
#include "support/small_graphs.hpp"

namespace tcim {
namespace {

constexpr std::uint32_t kTrials = 200'000;

// Edges into node 0 from 1, 2, ...
GraphData star(const std::vector<double>& probabilities, ProbabilityKind kind) {
  std::vector<TestEdge> edges;
  edges.reserve(probabilities.size());
  for (NodeId i = 0; i < probabilities.size(); ++i) edges.push_back({i + 1, 0, probabilities[i]});
  return make_graph(static_cast<NodeId>(edges.size() + 1), edges, kind);
}

std::vector<std::vector<std::uint64_t>> live_edges_of_trials(const GraphData& graph) {
  Frontier frontier;
  frontier.resize(kTrials);
  for (std::uint32_t trial = 0; trial < kTrials; ++trial) {
    frontier.degree[trial] = graph.in_degree(0);
    frontier.key[trial] = random_at(graph.edges(), trial);
  }
  LiveInEdges live;
  find_diffusion(Diffusion::Cascade)->make_in_edge_draw(graph)->draw(frontier, live);
  std::vector<std::vector<std::uint64_t>> trials(kTrials);
  for (std::size_t i = 0; i < live.size(); ++i) trials[live.target[i]].push_back(live.edge[i]);
  for (auto& edges : trials) {
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  }
  return trials;
}

void expect_frequency(double count, double chance) {
  const double slack = chance * (1 - chance) == 0 ? 0 : 3;
  EXPECT_NEAR(count, kTrials * chance, 5 * std::sqrt(kTrials * chance * (1 - chance)) + slack);
}

// Independence in full: each subset of the edges turns up as often as it should.
void expect_every_subset(const GraphData& graph) {
  std::vector<double> counts(std::size_t{1} << graph.edges());
  for (const auto& edges : live_edges_of_trials(graph)) {
    std::size_t subset = 0;
    for (const std::uint64_t edge : edges) subset |= std::size_t{1} << edge;
    ++counts.at(subset);
  }
  for (std::size_t subset = 0; subset < counts.size(); ++subset) {
    double chance = 1;
    for (std::uint64_t edge = 0; edge < graph.edges(); ++edge) {
      chance *= (subset >> edge & 1) != 0 ? graph.probability(0, edge) : 1 - graph.probability(0, edge);
    }
    expect_frequency(counts[subset], chance);
  }
}

// For many edges: each edge's frequency, and the law of how many are live.
void expect_marginals_and_counts(const GraphData& graph) {
  std::vector<double> hits(graph.edges());
  std::vector<double> sizes(graph.edges() + 1);
  for (const auto& edges : live_edges_of_trials(graph)) {
    ++sizes.at(edges.size());
    for (const std::uint64_t edge : edges) ++hits.at(edge);
  }
  std::vector<double> law(sizes.size());
  law[0] = 1;
  for (std::uint64_t edge = 0; edge < graph.edges(); ++edge) {
    const double p = graph.probability(0, edge);
    expect_frequency(hits[edge], p);
    for (std::size_t size = edge + 1; size > 0; --size) law[size] = law[size] * (1 - p) + law[size - 1] * p;
    law[0] *= 1 - p;
  }
  for (std::size_t size = 0; size < sizes.size(); ++size) expect_frequency(sizes[size], law[size]);
}

TEST(InEdgeDraw, WeightedCascade) {
  for (const std::size_t degree : {0, 1, 2, 3, 6})
    expect_every_subset(star(std::vector(degree, 0.0), ProbabilityKind::WeightedCascade));
  for (const std::size_t degree : {62, 63, 64, 1500}) {
    expect_marginals_and_counts(star(std::vector(degree, 0.0), ProbabilityKind::WeightedCascade));
  }
}

TEST(InEdgeDraw, OneProbability) {
  for (const double p : {0.0, 0.01, 0.02, 0.3, 0.65, 0.9, 1.0})
    expect_every_subset(star(std::vector(5, p), ProbabilityKind::Constant));
  for (const double p : {0.01, 0.03, 0.5})
    expect_marginals_and_counts(star(std::vector(400, p), ProbabilityKind::Constant));
}

TEST(InEdgeDraw, AProbabilityPerEdge) {
  expect_every_subset(star({1, 0.97, 0.51, 0.5, 0.07, 0.001, 0}, ProbabilityKind::PerEdge));
  expect_every_subset(star({0, 0, 1e-42}, ProbabilityKind::PerEdge));
  std::vector<double> skewed(300);
  for (std::size_t i = 0; i < skewed.size(); ++i) skewed[i] = 0.9 / static_cast<double>(i + 1);
  expect_marginals_and_counts(star(skewed, ProbabilityKind::PerEdge));
}

}  // namespace
}  // namespace tcim
