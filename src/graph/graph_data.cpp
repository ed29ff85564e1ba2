#include "graph/graph_data.hpp"

#include <bit>

#include "base/checksum.hpp"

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
  return offsets.size_bytes() + sources.size_bytes() + probabilities.size_bytes() + lengths.size_bytes() +
         labels.offsets.size_bytes() + labels.text.size_bytes();
}

std::uint64_t GraphData::fingerprint() const {
  if (stored_fingerprint) return *stored_fingerprint;
  Checksum checksum;
  if (length_scale.exists()) checksum.add_number(length_scale.exponent).add_array(lengths);
  return checksum.add_number(nodes())
      .add_number(static_cast<std::uint64_t>(kind))
      .add_number(kind == ProbabilityKind::Constant ? std::bit_cast<std::uint32_t>(constant_probability) : 0)
      .add_number(labels.consecutive() ? labels.first : 0)
      .add_array(offsets)
      .add_array(sources)
      .add_array(probabilities)
      .add_array(labels.offsets)
      .add_array(labels.text)
      .value();
}

}  // namespace tcim
