// Lists of nodes, and tables that give nodes a value, a cost, a group or a chance.
#pragma once

#include "graph/graph_builder.hpp"
#include "io/nodes/node_columns.hpp"

namespace tcim {

// The nodes are distinct, and in the file's order.
struct NumberedNodes {
  Buffer<NodeId> nodes;
  Buffer<double> numbers;               // Each is 1 where the table gives none.
  std::vector<std::string> names = {};  // A number is a place in these, if they are groups.
  std::string json = {};                // the whole text, if it is JSON
};

NumberedNodes read_nodes(TextInput& input, const GraphData& graph, const NodeRequest& request);

// The same for a table in memory, whose `body` is whole.
NumberedNodes read_nodes(const Columns& table, const GraphData& graph, const NodeRequest& request);

// Adds the nodes of a list or a table to a graph whose edges have been read.
void add_listed_nodes(TextInput& input, GraphBuilder& builder);

// In the CSV files that tcim writes, such a label has a ' before it. It reads back without.
bool looks_like_formula(std::string_view text);

// What to do about a label that is no node.
std::string advice_on_label(const GraphData& graph, std::string_view label);

}  // namespace tcim
