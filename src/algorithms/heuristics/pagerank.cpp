// PageRank (Brin and Page, 1998) on the reversed graph, with the probabilities as weights: a node passes its
// rank to those who influence it. The power iteration is in fixed point, so any ranks give the same order.
#include "algorithms/heuristics/heuristic.hpp"

namespace tcim {
namespace {

constexpr double kDamping = 0.85;
constexpr std::uint64_t kAllRank = std::uint64_t{1} << 62;
// The iteration ends once this share of all rank moves. The damping ensures that within kMostIterations.
constexpr double kTolerance = 1e-9;
constexpr int kMostIterations = 135;

void pass_on_rank(const GraphData& graph, NodeId node, double rank, std::uint64_t* received) {
  const std::span<const NodeId> sources = graph.sources_of(node);
  if (sources.empty() || graph.probability(node, graph.offsets[node]) == 0)
    return;  // The first is the largest.
  if (graph.kind != ProbabilityKind::PerEdge) {
    const auto each = static_cast<std::int64_t>(rank / static_cast<double>(sources.size()));
    for (const NodeId source : sources) received[source] += each;
    return;
  }
  const auto weights = graph.probabilities.subspan(graph.offsets[node], sources.size());
  const double per_weight = rank / std::accumulate(weights.begin(), weights.end(), 0.0);
  for (std::size_t i = 0; i < sources.size(); ++i)
    received[sources[i]] += static_cast<std::int64_t>(per_weight * weights[i]);
}

NodeScores page_ranks(const Problem& problem) {
  const GraphData& graph = problem.graph;
  NodeScores ranks;
  ranks.assign(graph.nodes(), kAllRank / graph.nodes());
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    problem.call.progress("computing PageRank", iteration, 0);
    const NodeScores received = sum_over_in_edges(problem, [&](NodeId node, std::uint64_t* sums) {
      pass_on_rank(graph, node, kDamping * static_cast<double>(ranks[graph.first_held + node]), sums);
    });
    // All nodes share what was not passed on: the damped part, and the rank of the dangling nodes.
    const std::uint64_t shared =
        (kAllRank - std::accumulate(received.begin(), received.end(), std::uint64_t{0})) / graph.nodes();
    std::uint64_t moved = 0;
    for (NodeId node = 0; node < graph.nodes(); ++node) {
      const std::uint64_t before = std::exchange(ranks[node], received[node] + shared);
      moved += std::max(before, ranks[node]) - std::min(before, ranks[node]);
    }
    if (static_cast<double>(moved) < kTolerance * static_cast<double>(kAllRank)) break;
  }
  return ranks;
}

}  // namespace

extern const Heuristic kByPageRank{page_ranks};

}  // namespace tcim
