#include "graph/graph_data.hpp"

#include "graph/graph_streams.hpp"

namespace tcim {

GraphData GraphData::holding(GraphArrays arrays) {
  const auto held = std::make_shared<GraphArrays>(std::move(arrays));
  GraphData graph;
  graph.offsets = held->offsets;
  graph.sources = held->sources;
  graph.probabilities = held->probabilities;
  graph.lengths = held->lengths;
  graph.labels.count = static_cast<NodeId>(held->offsets.size() - 1);
  graph.labels.offsets = held->label_offsets;
  graph.labels.text = held->label_text;
  graph.owner = held;
  return graph;
}

double GraphData::probability(NodeId target, std::uint64_t edge) const {
  if (kind == ProbabilityKind::WeightedCascade) return 1.0 / in_degree(target);
  return kind == ProbabilityKind::Constant ? constant_probability : probabilities[edge];
}

std::uint64_t GraphData::bytes() const {
  return partitioning ? partitioning->most_bytes : GraphShape::of(*this).bytes();
}

std::uint64_t GraphData::fingerprint() const {
  return stored_fingerprint ? *stored_fingerprint : GraphStreams::of(*this).fingerprint();
}

}  // namespace tcim
