// A whole graph that one process goes through piece by piece, to store or describe it. It may be in memory,
// in a graph file or in scratch files.
#pragma once

#include "base/scratch_file.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

// All of a graph but its arrays; plain, so that it can be broadcast.
struct GraphShape {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  ProbabilityKind kind = ProbabilityKind::WeightedCascade;
  float constant_probability = 0;
  bool consecutive_labels = true;
  bool all_numbers = true;
  std::uint64_t first_label = 0;
  std::uint64_t label_bytes = 0;
  LengthScale lengths = {};

  static GraphShape of(const GraphData& graph);

  std::uint64_t bytes() const { return 8 * (nodes + 1) + edges * bytes_per_edge() + bytes_of_labels(); }
  std::uint64_t bytes_per_edge() const {
    return (kind == ProbabilityKind::PerEdge ? 8 : 4) + (lengths.exists() ? 4 : 0);
  }
  std::uint64_t bytes_of_labels() const { return consecutive_labels ? 0 : 8 * (nodes + 1) + label_bytes; }
};

// The arrays are those of GraphData.
struct GraphStreams {
  GraphShape shape;
  ReadReport report;
  ArrayStream<std::uint64_t> offsets = {};
  ArrayStream<NodeId> sources = {};
  ArrayStream<float> probabilities = {};
  ArrayStream<std::uint32_t> lengths = {};
  ArrayStream<std::uint64_t> label_offsets = {};
  ArrayStream<char> label_text = {};
  std::optional<std::uint64_t> stored_fingerprint = {};

  // Refuses a graph that is partitioned and not stored.
  static GraphStreams of(const GraphData& graph);

  std::string label(NodeId node) const;
  std::uint64_t fingerprint() const;
};

// Takes the in-edges of consecutive ranges of nodes, and gives the whole.
class GraphSpool {
 public:
  explicit GraphSpool(const Scratch& scratch);

  // Where each of the next nodes' in-edges end, counted from `first_edge`.
  void add_ends(std::span<const std::uint64_t> ends, std::uint64_t first_edge);
  Spool<NodeId> sources;
  Spool<float> probabilities;

  // Takes the labels, the rule and the report from `header`, which has no edges.
  GraphStreams finish(const GraphData& header) const;

 private:
  Spool<std::uint64_t> offsets_;
};

}  // namespace tcim
