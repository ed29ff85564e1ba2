// A graph as it was read: edges in the input's order, between keys that stand for labels.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>

#include "base/buffer.hpp"
#include "base/progress_ticker.hpp"
#include "graph/label_table.hpp"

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
};

struct RawGraph {
  RawEdges one_way;
  RawEdges two_way;
  Buffer<NodeKey> lone_nodes;  // named outside an edge
  NumberRange declared;        // every number in it is a node
  NumberRange numbers;         // spans the keys that are numbers
  LabelTable texts;            // the labels of the other keys

  NodeKey key(std::string_view label);
  NodeKey key(std::uint64_t label) {
    if (label >= kFirstTextKey) return key(std::to_string(label));
    numbers.include(static_cast<NodeKey>(label));
    return static_cast<NodeKey>(label);
  }

  std::uint64_t edges() const { return one_way.ends.size() + two_way.ends.size(); }

  // If all labels are whole numbers and some are spelled like "7.0", makes those "7", and returns one.
  std::string respell_decimals(ProgressTicker& ticker);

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

}  // namespace tcim
