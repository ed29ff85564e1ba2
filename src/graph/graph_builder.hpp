// The edge stream that every input feeds. It applies the options for direction, probability and repeats,
// and gives one GraphData for one graph, whatever the order and the form in which its edges came.
//
//   GraphBuilder builder("graph.h5", "hdf5", options, callbacks);
//   builder.declare_probabilities();  // if the values are known to be that
//   for (...) builder.add_edge(source, target, probability);
//   GraphData graph = builder.finish();
#pragma once

#include "graph/raw_graph.hpp"

namespace tcim {

inline constexpr std::size_t kLongestLabel = 4096;

// A count may declare this many nodes, and so many more for each edge that really came.
inline constexpr std::uint64_t kFreeDeclaredNodes = 10'000'000;
inline constexpr std::uint64_t kDeclaredNodesPerEdge = 20;

// No label has one, so that any set of labels can be written one on each line.
inline bool has_line_break(std::string_view text) {
  return std::ranges::any_of(text, [](char c) { return c == '\n' || c == '\r'; });
}

class SpooledEdges;

class GraphBuilder {
 public:
  // Messages call the input `name`; `format` goes into the report. `callbacks` must outlive the builder.
  GraphBuilder(std::string name, std::string format, const ReadOptions& options, const Callbacks& callbacks);

  // What the input says of the edges that follow. The options override it; with neither, they are directed.
  void declare_directed(bool directed);

  // The values are probabilities, so `auto` means `column`. Call it before the first edge.
  void declare_probabilities();

  // The labels are names, and the input has ids too.
  void declare_names() { has_hidden_ids_ = true; }

  // The edges are those of a stored graph, whose rule holds unless the options name another. Returns the
  // rule.
  const ProbabilityRule& start_rebuilding(const ReadReport& stored);

  // The labels come from no table of numbers, so "7.0" is not to become "7".
  void keep_labels_as_written() { respells_decimals_ = false; }

  // For an input that turned out to be of another format than it first seemed.
  void rename_format(std::string format) { format_ = std::move(format); }

  // For an input whose name is known only once it is open. Messages name a line by the part that holds it.
  void name_input(std::string name, std::shared_ptr<const PartStarts> parts) {
    name_ = std::move(name);
    parts_ = std::move(parts);
  }

  // Adds a detail to the note that says how the input was read, such as "gzip".
  void describe(const std::string& detail);

  // Where the next edges come from, for messages. Without it they name an edge by its number.
  void set_line(std::uint64_t line) { line_ = line; }

  // A label is text or a std::uint64_t; the number 7 and the text "7" are one node.
  template <class Label>
  [[gnu::always_inline]] void add_edge(const Label& source, const Label& target,
                                       const std::optional<double>& value = {}) {
    if (first_edge_.empty()) keep_first_edge(source, target);
    RawEdges& edges = directed_ ? raw_.one_way : raw_.two_way;
    if ((edges.ends.size() + 1) % kEdgesBetweenSpills == 0) spill_if_due();
    edges.ends.push_back({key(source), key(target)});
    if (value) {
      add_value(edges, value);
    } else if (first_missing_value_.empty()) {
      note_missing_value(edges);
    }
  }

  // Whether further edges that have no value leave nothing to note, so that they can come in bulk.
  bool takes_bare_edges() const { return !first_edge_.empty() && !first_missing_value_.empty(); }

  // Returns room for so many such edges, which the caller fills. Their ends are numbers within `ids`.
  std::span<RawEdge> add_bare_edges(std::size_t count, NumberRange ids);

  // The length of the edge last added. Either every edge gets one, or none. `written` is for messages.
  void add_length(std::optional<double> length, std::string_view written = {});

  // What stands in place of the next edge's value and is no number, for messages.
  void explain_missing_value(std::string text) { not_a_number_ = std::move(text); }

  // Makes the report name the next edge as the first. A first row may prove to be an edge only at the end.
  void call_next_edge_first() { first_edge_.clear(); }

  // A node that counts even if no edge names it.
  template <class Label>
  void add_node(const Label& label) {
    raw_.lone_nodes.push_back(key(label));
  }

  // The nodes first, first + 1, ..., where first is 0 or 1. Call it once, after the edges: it refuses a
  // count out of all proportion to them.
  void add_declared_nodes(std::uint64_t first, std::uint64_t count);

  // The span of the labels so far, if all are plain numbers below 2^31.
  std::optional<NumberRange> number_range();

  // Whether the label has come. A plain number counts if it lies within the span of those that have.
  bool has_node(std::string_view label) const;
  bool has_only_numbers() const;
  std::uint64_t most_nodes() const {
    return raw_.texts.size() + std::min(raw_.numbers.size(), 2 * edges_read());
  }

  // Builds the graph and says how in notes. The builder is used up.
  GraphData finish();

 private:
  friend class SpooledBuild;

  template <class Label>
  [[gnu::noinline]] void keep_first_edge(Label source, Label target) {
    if (reverse_) std::swap(source, target);
    first_edge_ = fmt::format("'{}' {} '{}'", source, directed_ ? "->" : "--", target);
  }

  static constexpr std::size_t kEdgesBetweenSpills = std::size_t{1} << 19;

  void spill_if_due();
  std::uint64_t edges_read() const { return raw_.edges() + spooled_edges_; }
  NodeKey key(std::uint64_t label) { return raw_.key(label); }
  NodeKey key(std::string_view label);
  std::string at_line() const;
  std::string where() const;  // of the edge last added
  void add_value(RawEdges& edges, const std::optional<double>& value);
  void note_missing_value(RawEdges& edges);
  void drop_values();
  void choose_rule();
  GraphData finish_labels_and_rule(GraphArrays& arrays, ProgressTicker& ticker);
  InEdgeRules rules_for(IndexRange targets) const { return {name_, rule_, independent_repeats_, targets}; }
  void write_report(GraphData& graph, bool any_one_way, bool any_two_way, const InEdgeTally& tally,
                    ProgressTicker& ticker) const;
  void respell_decimals(ProgressTicker& ticker);

  std::string name_;
  std::shared_ptr<const PartStarts> parts_ = std::make_shared<PartStarts>();
  std::string format_;
  std::string details_;
  const Callbacks& callbacks_;
  std::optional<bool> forced_direction_;
  bool directed_;
  bool reverse_;
  bool independent_repeats_;
  bool names_weights_;  // The user named the values, so they are not to go unused.
  bool respells_decimals_ = true;
  bool has_hidden_ids_ = false;
  ProbabilityRule rule_;
  RawGraph raw_;
  SpooledEdges* spool_ = nullptr;  // during a SpooledBuild, takes the edges out of raw_
  std::uint64_t spooled_edges_ = 0;
  std::uint64_t line_ = 0;
  std::string first_edge_;
  ReadReport stored_;  // of a graph that is being rebuilt

  // The evidence by which the rule `auto` is resolved.
  bool any_value_ = false;
  std::optional<double> fraction_;  // the first value strictly between 0 and 1
  std::optional<double> outlier_;   // the first value outside [0, 1]
  std::string not_a_number_;
  // Where the first edge was, if `normalized` counts the lines for lack of values.
  std::string first_counted_;
  std::string first_missing_value_;  // says where the first edge without a value was
};

// Builds the graph in this process alone.
GraphData graph_from_arrays(const EdgeArrays& arrays, const ReadOptions& options, const Callbacks& callbacks);

}  // namespace tcim
