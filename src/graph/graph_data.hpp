// A graph as the algorithms see it: each node's in-edges, in flat arrays.
#pragma once

#include "base/numbers.hpp"
#include "base/output_file.hpp"
#include "graph/labels.hpp"

namespace tcim {

// How an edge's probability is found.
enum class ProbabilityKind : std::uint32_t {
  WeightedCascade,  // 1 / in-degree of the target
  Constant,         // GraphData::constant_probability
  PerEdge,          // GraphData::probabilities
};

// How the input was read. No algorithm looks at it.
struct ReadReport {
  std::string format;  // as ReadOptions::format names it
  bool directed = true;
  std::string probability_rule;  // as ReadOptions::probability names it, never "auto"
  bool independent_repeats = false;
  std::uint64_t merged_repeats = 0;
  std::uint64_t dropped_self_loops = 0;
  bool mixed_directions = false;   // `directed`, but some edges were not
  bool has_unused_values = false;  // The edges had weights, which `auto` passed over.
  bool has_hidden_ids = false;     // The labels are names, and the file has ids too.

  const char* direction() const {
    return mixed_directions ? "partly directed" : directed ? "directed" : "undirected";
  }
};

// Lengths are whole numbers of the unit 10^exponent. All is 0 for a graph that has none.
struct LengthScale {
  std::int64_t exponent = 0;
  std::uint32_t shortest = 0;
  std::uint32_t longest = 0;

  bool exists() const { return longest > 0; }
  DecimalUnit unit() const { return DecimalUnit(static_cast<int>(exponent)); }
};

struct InEdgeChoice {
  std::uint32_t kept_below;  // the chance of this edge, in units of 2^-32
  std::uint32_t otherwise;   // a place among the node's in-edges, or past them for none
};

// The arrays of a graph, in any form.
template <template <class> class Array>
struct ArraysOf {
  Array<std::uint64_t> offsets = {};
  Array<NodeId> sources = {};
  Array<float> probabilities = {};
  Array<std::uint64_t> label_offsets = {};
  Array<char> label_text = {};
  Array<std::uint32_t> lengths = {};
};

// Those of a graph that one process has built.
using GraphArrays = ArraysOf<Buffer>;

struct GraphStreams;

// How a graph is cut among the machines.
struct Partitioning {
  std::vector<std::uint64_t> first_nodes;    // of each machine, and then the total
  std::uint64_t edges = 0;                   // on all machines
  std::uint64_t most_bytes = 0;              // on one
  std::function<GraphStreams()> whole = {};  // for rank 0, if the graph is a stored one

  int machine_of(NodeId node) const {
    const std::uint64_t* low = first_nodes.data();
    for (std::size_t size = first_nodes.size() - 1; size > 1; size -= size / 2)
      low += low[size / 2] <= node ? size / 2 : 0;
    return static_cast<int>(low - first_nodes.data());
  }
};

// There are no self-loops and no repeats. A node's in-edges are ordered by falling probability, then by
// source, so one graph has exactly one form. Copies share the arrays.
//
// Of a partitioned graph, the arrays have only the in-edges of this machine's nodes, and those nodes count
// from 0 where they are targets. Sources and labels always go by the whole graph's ids.
struct GraphData {
  std::span<const std::uint64_t> offsets;  // held_nodes() + 1 places in `sources`
  std::span<const NodeId> sources;
  std::span<const float> probabilities;    // beside `sources`; PerEdge only
  std::span<const std::uint32_t> lengths;  // beside `sources`, or empty
  LengthScale length_scale;
  ProbabilityKind kind = ProbabilityKind::WeightedCascade;
  float constant_probability = 0;  // Constant only
  Labels labels;

  // Alias tables, parallel to `sources`. They exist only while PerEdge is sampled under linear threshold.
  std::span<const InEdgeChoice> choices;

  std::shared_ptr<Partitioning> partitioning;  // null if every machine holds all
  NodeId first_held = 0;

  ReadReport report;
  Readers readers;                                  // of its file
  std::optional<std::uint64_t> stored_fingerprint;  // from a graph file, to spare a pass over the arrays
  std::shared_ptr<void> owner;                      // keeps the arrays alive

  // Takes over the arrays. The caller sets the rest: the kind, the scale of lengths, and labels.first or
  // labels.all_numbers.
  static GraphData holding(GraphArrays arrays);

  // Takes over the arrays, and points every span at them.
  void adopt(GraphArrays arrays);

  NodeId nodes() const { return labels.count; }
  std::uint64_t edges() const { return partitioning ? partitioning->edges : sources.size(); }
  NodeId held_nodes() const { return static_cast<NodeId>(offsets.size() - 1); }
  std::uint32_t in_degree(NodeId node) const {
    return static_cast<std::uint32_t>(offsets[node + 1] - offsets[node]);
  }

  std::span<const NodeId> sources_of(NodeId node) const {
    return sources.subspan(offsets[node], in_degree(node));
  }
  // The probability of `edge`, a place in `sources` that belongs to `target`.
  double probability(NodeId target, std::uint64_t edge) const;

  // Keeps `more` alive as long as the graph.
  void own(std::shared_ptr<void> more) {
    owner = std::make_shared<std::pair<std::shared_ptr<void>, std::shared_ptr<void>>>(owner, std::move(more));
  }

  // The size of the arrays on the machine that holds the most.
  std::uint64_t bytes() const;

  // Tells graphs apart by edges, probabilities, lengths and labels, whatever file they came from.
  std::uint64_t fingerprint() const;
};

}  // namespace tcim
