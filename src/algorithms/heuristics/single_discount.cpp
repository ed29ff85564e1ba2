// Ranks by the out-edges to nodes that are no seeds, of either side; a suspected one is none (after Chen,
// Wang and Yang, KDD 2009).
#include "algorithms/heuristics/heuristic.hpp"

namespace tcim {
namespace {

NodeScores open_edges(const Problem& problem) {
  const NodeSet seeds = problem.question.rival.certain_with(problem.question.own);
  return sum_over_in_edges(problem, [&](NodeId node, std::uint64_t* counts) {
    if (seeds.contains(problem.graph.first_held + node)) return;
    for (const NodeId source : problem.graph.sources_of(node)) ++counts[source];
  });
}

void close_edges_into(const Problem& problem, NodeId seed, NodeScores& counts) {
  const GraphData& graph = problem.graph;
  Cluster& cluster = problem.call.cluster;
  const NodeId held = seed - graph.first_held;
  const bool knows = !graph.partitioning || (held < graph.held_nodes() && cluster.machine_rank() == 0);
  std::vector<NodeId> sources;
  if (knows) sources.assign(graph.sources_of(held).begin(), graph.sources_of(held).end());
  if (graph.partitioning) sources = cluster.concatenate(sources);
  for (const NodeId source : sources) --counts[source];
}

}  // namespace

extern const Heuristic kBySingleDiscount{open_edges, close_edges_into};

}  // namespace tcim
