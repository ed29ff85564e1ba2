// A graph as it was read: edges in the input's order, between keys that stand for labels. Three steps make
// its arrays: numbering the nodes, sorting the in-edges, and scaling the lengths.
#pragma once

#include <limits>

#include "base/array_stream.hpp"
#include "graph/graph_data.hpp"
#include "graph/read_options.hpp"

namespace tcim {

// A plain number below kFirstTextKey is its own key, so the usual ids need no hashing.
using NodeKey = std::uint32_t;
inline constexpr NodeKey kFirstTextKey = NodeKey{1} << 31;

struct RawEdge {
  NodeKey source;
  NodeKey target;
};

struct RawEdges {
  Buffer<RawEdge> ends;
  Buffer<double> values;   // beside `ends`, or empty
  Buffer<double> lengths;  // likewise

  std::uint64_t bytes() const { return 8 * (ends.size() + values.size() + lengths.size()); }
  void clear() {
    ends.clear();
    values.clear();
    lengths.clear();
  }
};

struct NumberRange {
  NodeKey lowest = std::numeric_limits<NodeKey>::max();
  NodeKey highest = 0;

  bool empty() const { return lowest > highest; }
  std::uint64_t size() const { return empty() ? 0 : std::uint64_t{highest} - lowest + 1; }
  void include(NodeKey number) {
    lowest = std::min(lowest, number);
    highest = std::max(highest, number);
  }
  void include(NumberRange other) {
    *this = {std::min(lowest, other.lowest), std::max(highest, other.highest)};
  }
};

struct RawGraph {
  RawEdges one_way;
  RawEdges two_way;
  Buffer<NodeKey> lone_nodes;  // named outside an edge
  NumberRange declared;        // every number in it is a node
  NumberRange numbers;         // spans the keys that are numbers
  LabelTable texts;            // the labels of the other keys

  NodeKey key(std::string_view label) {
    const bool is_word = label.empty() || label[0] > '9';
    const std::uint64_t number = is_word ? kFirstTextKey : parse_plain_whole(label).value_or(kFirstTextKey);
    if (number < kFirstTextKey) return key(number);
    return kFirstTextKey + texts.intern(label);
  }

  NodeKey key(std::uint64_t label) {
    if (label >= kFirstTextKey) return key(std::to_string(label));
    numbers.include(static_cast<NodeKey>(label));
    return static_cast<NodeKey>(label);
  }

  std::uint64_t edges() const { return one_way.ends.size() + two_way.ends.size(); }

  // If all labels are whole numbers and some are spelled like "7.0", makes those "7", and returns one.
  std::string respell_decimals(ProgressTicker& ticker) {
    std::string example;
    for (std::uint32_t i = 0; i < texts.size(); ++i, ticker.work()) {
      if (is_whole_number(texts[i])) continue;
      if (!whole_from_decimal(texts[i])) return {};
      if (example.empty()) example = texts[i];
    }
    if (example.empty()) return {};

    const LabelTable spelled = std::exchange(texts, {});
    Buffer<NodeKey> new_keys(spelled.size());
    ticker.repeat(spelled.size(), [&](std::uint64_t i) {
      new_keys[i] = key(whole_from_decimal(spelled[i]).value_or(std::string(spelled[i])));
    });
    for_each_key(ticker, [&](NodeKey& old) {
      if (old >= kFirstTextKey) old = new_keys[old - kFirstTextKey];
    });
    return example;
  }

  template <class Visit>
  void for_each_key(ProgressTicker& ticker, Visit visit) {
    for (RawEdges* list : {&one_way, &two_way}) {
      ticker.repeat(list->ends.size(), [&, ends = list->ends.data()](std::uint64_t i) {
        visit(ends[i].source);
        visit(ends[i].target);
      });
    }
    ticker.repeat(lone_nodes.size(), [&](std::uint64_t i) { visit(lone_nodes[i]); });
  }
};

// Turns every key in the edges into its node's id, which is its place in label order. Returns the labels,
// whose text, if they need any, is put in `arrays`.
Labels number_nodes(RawGraph& raw, GraphArrays& arrays, ProgressTicker& ticker);

// From edges between node ids to each node's in-edges: directions, self-loops, repeats and probabilities.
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

// The range is far inside that of a double, so that every unit of length is a finite double too.
inline bool is_length(double number) { return number >= 1e-100 && number <= 1e100; }

// The lengths of the input's edges, kept while the graph is built without them.
class RawLengths {
 public:
  // The keys of `raw` are node ids.
  explicit RawLengths(RawGraph& raw);

  // Returns the length of each in-edge of `arrays`. A repeated edge keeps its shortest length.
  Buffer<double> of(const GraphArrays& arrays, const Labels& labels, const InEdgeRules& rules,
                    ProgressTicker& ticker);

 private:
  RawGraph edges_;  // whose values are the lengths
};

// Lengths become whole numbers of one decimal unit, so that 0.1 + 0.2 ties with 0.3. This takes the finest
// unit in which the longest fits, and then the coarsest that loses nothing more.
std::pair<LengthScale, ArrayStream<std::uint32_t>> in_whole_units(const ArrayStream<double>& lengths,
                                                                  const Callbacks& callbacks);

}  // namespace tcim
