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

GraphSummary::GraphSummary(const GraphData& graph) : least_probability(graph.edges() > 0 ? 1 : 0) {
  Buffer<std::uint32_t> in_degrees(graph.nodes());
  Buffer<std::uint32_t> out_degrees(graph.nodes());
  for (const NodeId source : graph.sources) ++out_degrees[source];
  for (NodeId node = 0; node < graph.nodes(); ++node) {
    in_degrees[node] = graph.in_degree(node);
    isolated_nodes += in_degrees[node] + out_degrees[node] == 0 ? 1 : 0;
    for (std::uint64_t edge = graph.offsets[node]; edge < graph.offsets[node + 1]; ++edge) {
      const double probability = graph.probability(node, edge);
      least_probability = std::min(least_probability, probability);
      most_probability = std::max(most_probability, probability);
      mean_probability += probability;
    }
  }
  mean_probability /= static_cast<double>(std::max<std::uint64_t>(graph.edges(), 1));
  in = summarize(std::move(in_degrees));
  out = summarize(std::move(out_degrees));
}

}  // namespace tcim
