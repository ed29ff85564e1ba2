#include "question/threshold_weights.hpp"

#include <numeric>

#include "base/text.hpp"
#include "graph/shared_graph.hpp"

namespace tcim {
namespace {

double weight_into(const GraphData& graph, NodeId node) {
  if (graph.kind == ProbabilityKind::Constant)
    return static_cast<double>(graph.constant_probability) * graph.in_degree(node);
  const auto weights = graph.probabilities.subspan(graph.offsets[node], graph.in_degree(node));
  return std::accumulate(weights.begin(), weights.end(), 0.0);
}

// Files often have six decimals, each of which may be rounded up.
double most_weight(std::uint32_t degree) { return 1 + std::min(1e-6 * degree, 0.01); }

}  // namespace

void check_threshold_weights(const Call& call, const GraphData& graph) {
  if (graph.kind == ProbabilityKind::WeightedCascade) return;
  const IndexRange share = share_of_held(call.cluster, graph, graph.held_nodes());
  auto held = static_cast<NodeId>(share.begin);
  while (held < share.end && weight_into(graph, held) <= most_weight(graph.in_degree(held))) ++held;
  const NodeId node = held < share.end ? graph.first_held + held : graph.nodes();
  // One rank speaks, and names the same node on any number of ranks.
  if (call.cluster.min_of(node) < node || node == graph.nodes()) return call.cluster.wait_for_all();
  refuse(
      "the weights into '{}' sum to {:.6g}, and <<diffusion=threshold>> allows at most 1; pass "
      "<<probability=normalized>> to scale a file's values, or <<probability=weighted-cascade>>",
      graph.labels[node], weight_into(graph, held));
}

}  // namespace tcim
