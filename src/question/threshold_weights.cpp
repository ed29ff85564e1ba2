#include "question/threshold_weights.hpp"

#include <numeric>

#include "base/text.hpp"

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
  const IndexRange share = call.cluster.share({0, graph.nodes()});
  auto node = static_cast<NodeId>(share.begin);
  while (node < share.end && weight_into(graph, node) <= most_weight(graph.in_degree(node))) ++node;
  node = static_cast<NodeId>(call.cluster.min_of(node < share.end ? node : graph.nodes()));
  if (node == graph.nodes()) return;
  refuse(
      "the weights into '{}' sum to {:.6g}, and <<diffusion=threshold>> allows at most 1; pass "
      "<<probability=normalized>> to scale a file's values, or <<probability=weighted-cascade>>",
      graph.labels[node], weight_into(graph, node));
}

}  // namespace tcim
