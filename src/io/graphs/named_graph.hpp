// A graph whose nodes have ids and perhaps names, and whose edges have named values: Pajek, GraphML, GEXF,
// GML. It is held until its end, because only then is it known which labels and which values to use.
#pragma once

#include <map>

#include "graph/graph_builder.hpp"
#include "io/bytes/text_input.hpp"
#include "io/tables/columns.hpp"

namespace tcim {

// The values of a node's attributes `label` and `name`, in the order of preference. Either may be empty.
using NodeNames = std::array<std::string, 2>;

// Stores the value in `names` if the attribute is `label` or `name`.
inline void offer_name(NodeNames& names, std::string_view attribute, std::string_view value) {
  if (is_listed(lower_case(attribute), "label name")) names[lower_case(attribute) == "label" ? 0 : 1] = value;
}

class NamedGraph {
 public:
  NamedGraph(const TextInput& input, const ReadOptions& options) : input_(input), options_(options) {}

  void add_node(std::string_view id, const NodeNames& names, std::uint64_t line);

  // An attribute of the next edge to be added. Text that is no number is refused if it stands for the value.
  void offer_value(std::string_view attribute, std::string_view text, std::uint64_t line);

  // The value of the edges that lack this attribute. Not to be called within an edge.
  void offer_default(std::string_view attribute, std::string_view text, std::uint64_t line);

  // Once all edges have come, gives a weight of 1 to those that lack one, if some have one.
  void default_weights_to_one() {
    if (const auto weight = attributes_.find("weight"); weight != attributes_.end())
      weight->second.default_number = weight->second.default_number.value_or(1);
  }

  // With no direction of its own, the edge takes the graph's.
  void add_edge(std::string_view source, std::string_view target, std::optional<bool> directed,
                std::uint64_t line);

  // Passes the graph to `builder`. The ids from 1 to `numbered_nodes` are nodes even if they were not listed.
  // Any other end of an edge must have been listed, unless the file lists no nodes at all.
  void feed(GraphBuilder& builder, bool directed, std::uint64_t numbered_nodes = 0) const;

 private:
  struct Node {
    std::array<std::uint32_t, 2> names{};
    std::uint64_t line = 0;  // 0 until it is declared
  };

  struct Value {
    std::uint64_t edge;
    double number;  // NaN for a word such as "NA", which no default replaces
  };

  struct Attribute {
    Buffer<Value> values;
    std::optional<double> default_number;
    std::optional<Numbers> numbers;
    std::string first_text;  // that is no number
    std::uint64_t text_line = 0;

    // The edges must come in their order, as `next` keeps the place.
    std::optional<double> of(std::uint64_t edge, std::size_t& next) const;
  };

  struct Edge {
    std::uint32_t source;
    std::uint32_t target;
    std::optional<bool> directed;
    std::uint64_t line;
  };

  std::uint32_t node_of(std::string_view id);
  const Attribute* named(std::string_view name, std::string_view option) const;
  std::string value_name() const;

  const TextInput& input_;
  const ReadOptions& options_;
  LabelTable ids_;
  std::array<LabelTable, 2> names_;
  std::map<std::string, Attribute, std::less<>> attributes_;
  Buffer<Node> nodes_;
  Buffer<Edge> edges_;
};

}  // namespace tcim
