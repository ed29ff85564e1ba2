// A whole graph that one process goes through piece by piece, to store or describe it. It may be in memory,
// in a graph file or in scratch files.
#pragma once

#include "base/array_stream.hpp"
#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// Where a range of nodes lies in each array.
struct Extents {
  IndexRange offsets;  // in `offsets` and `label_offsets`; the last range has the closing entry too
  IndexRange edges;
  IndexRange label_bytes;
};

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

  Extents whole() const { return {{0, nodes + 1}, {0, edges}, {0, label_bytes}}; }
  std::uint64_t bytes() const { return 8 * (nodes + 1) + edges * bytes_per_edge() + bytes_of_labels(); }
  std::uint64_t bytes_per_edge() const {
    return (kind == ProbabilityKind::PerEdge ? 8 : 4) + (lengths.exists() ? 4 : 0);
  }
  std::uint64_t bytes_of_labels() const { return consecutive_labels ? 0 : 8 * (nodes + 1) + label_bytes; }
};

// Calls visit(name, range, array...) for each array that a graph of this shape has, with that array of each
// of the `holders`, and its range in the `part`. Checksums take them in this order.
template <class Visit, class... Holders>
void for_each_array(const GraphShape& shape, const Extents& part, const Visit& visit, Holders&... holders) {
  visit("offsets", part.offsets, holders.offsets...);
  visit("sources", part.edges, holders.sources...);
  if (shape.kind == ProbabilityKind::PerEdge) visit("probabilities", part.edges, holders.probabilities...);
  if (!shape.consecutive_labels) visit("label_offsets", part.offsets, holders.label_offsets...);
  if (!shape.consecutive_labels) visit("label_text", part.label_bytes, holders.label_text...);
  if (shape.lengths.exists()) visit("lengths", part.edges, holders.lengths...);
}

struct GraphStreams : ArraysOf<ArrayStream> {
  GraphShape shape;
  ReadReport report;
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

// Refuses options out of range, and a graph that would not fit on rank 0's machine.
void check_generating(const Call& call, const GenerateOptions& options, bool is_held);

// A directed Chung-Lu graph under weighted cascade: before the ids are shuffled, node i has the in- and
// out-weight (i + 30)^(-1 / (exponent - 1)). Repeats and self-loops are dropped, so it has a little under
// `edges` edges.
GraphData generate_graph(const GenerateOptions& options, const Callbacks& callbacks);

// The same graph, with 32 bytes of memory for each node and none for an edge.
GraphStreams generate_graph(const GenerateOptions& options, const Callbacks& callbacks,
                            const Scratch& scratch);

}  // namespace tcim
