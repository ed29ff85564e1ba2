#include "graph/graph_summary.hpp"

#include <algorithm>

namespace tcim {
namespace {

GraphSummary::Degrees summarize(Buffer<std::uint32_t> degrees) {
  const auto* const busiest = std::max_element(degrees.begin(), degrees.end());
  GraphSummary::Degrees summary{*std::min_element(degrees.begin(), degrees.end()), 0, *busiest,
                                static_cast<NodeId>(busiest - degrees.begin())};
  auto* const middle = degrees.begin() + (degrees.size() - 1) / 2;
  std::nth_element(degrees.begin(), middle, degrees.end());
  summary.median = *middle;
  return summary;
}

}  // namespace

GraphSummary::GraphSummary(const GraphStreams& graph) : least_probability(graph.shape.edges > 0 ? 1 : 0) {
  const GraphShape& shape = graph.shape;
  Buffer<std::uint32_t> in_degrees(shape.nodes);
  Buffer<std::uint32_t> out_degrees(shape.nodes);
  graph.sources.for_each_piece([&](std::span<const NodeId> sources) {
    for (const NodeId source : sources) ++out_degrees[source];
  });
  auto next_end = graph.offsets.reader(1);
  auto next_probability = graph.probabilities.reader();
  for (std::uint64_t node = 0, edge = 0; node < shape.nodes; ++node) {
    const std::uint64_t end = next_end();
    const std::uint32_t degree = in_degrees[node] = static_cast<std::uint32_t>(end - edge);
    isolated_nodes += degree + out_degrees[node] == 0 ? 1 : 0;
    const double common =
        shape.kind == ProbabilityKind::Constant ? shape.constant_probability : 1.0 / std::max(degree, 1U);
    for (; edge < end; ++edge) {
      const double probability = shape.kind == ProbabilityKind::PerEdge ? next_probability() : common;
      least_probability = std::min(least_probability, probability);
      most_probability = std::max(most_probability, probability);
      mean_probability += probability;
    }
  }
  mean_probability /= static_cast<double>(std::max<std::uint64_t>(shape.edges, 1));
  in = summarize(std::move(in_degrees));
  out = summarize(std::move(out_degrees));
}

}  // namespace tcim
