#include "graph/graph_data.hpp"

#include "graph/graph_streams.hpp"

namespace tcim {

void GraphData::adopt(GraphArrays arrays) {
  const auto held = std::make_shared<GraphArrays>(std::move(arrays));
  offsets = held->offsets;
  sources = held->sources;
  probabilities = held->probabilities;
  lengths = held->lengths;
  labels.offsets = held->label_offsets;
  labels.text = held->label_text;
  owner = held;
}

GraphData GraphData::holding(GraphArrays arrays) {
  GraphData graph;
  graph.adopt(std::move(arrays));
  graph.labels.count = graph.held_nodes();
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
