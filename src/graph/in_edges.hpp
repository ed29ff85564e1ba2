// From edges between node ids to each node's in-edges: directions, self-loops, repeats and probabilities.
#pragma once

#include <string>

#include "base/index_range.hpp"
#include "graph/graph_data.hpp"
#include "graph/raw_graph.hpp"
#include "graph/read_options.hpp"

namespace tcim {

struct InEdgeRules {
  std::string input_name;       // for messages
  ProbabilityRule probability;  // not Auto
  bool independent_repeats;
  IndexRange targets;  // the nodes whose in-edges are built; their offsets count from the first

  ProbabilityKind kind() const;
};

// Both count the input's edges, of which an undirected one is one.
struct InEdgeTally {
  std::uint64_t repeats = 0;
  std::uint64_t self_loops = 0;
  bool listed_both_ways = false;  // every undirected edge came with its reverse, and the two are one edge
};

// A hash whose sum is 0 over edges that each come with their reverse, and almost never 0 over other edges.
std::uint64_t imbalance_of(RawEdge edge, double value);

// Fills the offsets, sources and probabilities of `arrays`, and uses up the edges of `raw`.
InEdgeTally build_in_edges(RawGraph& raw, const Labels& labels, const InEdgeRules& rules, GraphArrays& arrays,
                           ProgressTicker& ticker);

}  // namespace tcim
