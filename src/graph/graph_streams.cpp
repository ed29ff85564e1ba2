#include "graph/graph_streams.hpp"

#include <bit>

#include "base/checksum.hpp"
#include "base/text.hpp"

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

GraphShape GraphShape::of(const GraphData& graph) {
  return {graph.nodes(),
          graph.edges(),
          graph.kind,
          graph.constant_probability,
          graph.labels.consecutive(),
          graph.labels.all_numbers,
          graph.labels.first,
          graph.labels.text.size(),
          graph.length_scale};
}

GraphStreams GraphStreams::of(const GraphData& graph) {
  if (graph.partitioning && !graph.partitioning->whole)
    refuse("no machine holds all of this graph; convert its file, or pass <<placement=replicated>>");
  if (graph.partitioning) return graph.partitioning->whole();
  const auto stream = [&](auto array) {
    return ArrayStream<typename decltype(array)::value_type>(array, graph.owner);
  };
  return {{stream(graph.offsets), stream(graph.sources), stream(graph.probabilities),
           stream(graph.labels.offsets), stream(graph.labels.text), stream(graph.lengths)},
          GraphShape::of(graph),
          graph.report,
          graph.stored_fingerprint};
}

std::string GraphStreams::label(NodeId node) const {
  if (shape.consecutive_labels) return std::to_string(shape.first_label + node);
  const std::span<const char> text = label_text.get({label_offsets[node], label_offsets[node + 1]});
  return {text.begin(), text.end()};
}

std::uint64_t GraphStreams::fingerprint() const {
  if (stored_fingerprint) return *stored_fingerprint;
  Checksum checksum;
  const auto add = [&](auto piece) { checksum.add_array(piece); };
  if (shape.lengths.exists()) checksum.add_number(shape.lengths.exponent);
  lengths.for_each_piece(add);
  checksum.add_number(shape.nodes)
      .add_number(static_cast<std::uint64_t>(shape.kind))
      .add_number(shape.kind == ProbabilityKind::Constant
                      ? std::bit_cast<std::uint32_t>(shape.constant_probability)
                      : 0)
      .add_number(shape.consecutive_labels ? shape.first_label : 0);
  offsets.for_each_piece(add);
  sources.for_each_piece(add);
  probabilities.for_each_piece(add);
  label_offsets.for_each_piece(add);
  label_text.for_each_piece(add);
  return checksum.value();
}

GraphSpool::GraphSpool(const Scratch& scratch) : sources(scratch), probabilities(scratch), offsets_(scratch) {
  offsets_.append(std::vector<std::uint64_t>{0});
}

void GraphSpool::add_ends(std::span<const std::uint64_t> ends, std::uint64_t first_edge) {
  ArrayStream(ends).for_each_piece([&](std::span<const std::uint64_t> piece) {
    std::vector<std::uint64_t> moved(piece.begin(), piece.end());
    for (std::uint64_t& end : moved) end += first_edge;
    offsets_.append(moved);
  });
}

GraphStreams GraphSpool::finish(const GraphData& header) const {
  GraphStreams graph = GraphStreams::of(header);
  graph.shape.edges = sources.size();
  graph.offsets = offsets_.stream();
  graph.sources = sources.stream();
  graph.probabilities = probabilities.stream();
  return graph;
}

}  // namespace tcim
