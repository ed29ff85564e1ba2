// Lists of nodes, and tables that give nodes a value, a cost, a group or a chance.
#pragma once

#include "graph/graph_builder.hpp"
#include "io/tables/table.hpp"

namespace tcim {

// Which rows and columns of a list or a table of nodes hold what. The graph's labels are the evidence.
// What the nodes are read for. The first six are lists, whose rows a column may choose.
enum class NodeUse { Seeds, Rival, Own, Candidates, Exclude, Remove, Values, Costs, Groups, Graph };

// By the name of its option.
NodeUse use_named(std::string_view option);

struct NodeRequest {
  NodeUse use = NodeUse::Seeds;
  std::string node_column = {};  // Each column is a name, a number from 1, or empty.
  std::string column = {};       // This has the values, costs or groups.

  bool is_list() const { return use < NodeUse::Values; }
  bool is_table() const { return !is_list() && use != NodeUse::Graph; }

  std::string_view noun() const;  // such as "cost"
};

struct KnownLabels {
  std::function<bool(std::string_view)> has;
  bool all_numbers;
};

struct NodeColumns {
  bool is_plain = false;  // Every cell is a node.
  std::size_t nodes = 0;
  std::optional<std::size_t> entries = {};  // the values, costs, groups or chances
  std::optional<std::size_t> mask = {};     // It says which rows count.
  std::vector<std::size_t> flags = {};      // These are true so far, and a false would raise a doubt.
  char decimal_mark = '.';
};

// What a cell of a column of flags says. People also tick with an x or a Y, and leave the rest empty.
inline std::optional<bool> flag_of(std::string_view cell) {
  if (is_listed(lower_case(cell), "x y t")) return true;
  return is_missing(cell) || is_listed(lower_case(cell), "n f") ? false : truth_of(cell);
}

// A line break stands for a list with one label on each line.
char find_node_separator(std::span<const Row> rows, const KnownLabels& labels, const NodeRequest& request);

// Finds the title and the header.
Columns columns_below_head(const Table& table, const KnownLabels& labels, const NodeRequest& request);

NodeColumns find_node_columns(const Columns& table, char separator, const KnownLabels& labels,
                              const NodeRequest& request);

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

// As a list or a table means a label. Where all labels are whole numbers, "7.0" is 7 too.
std::optional<NodeId> find_label(const Labels& labels, std::string_view label);

// What to do about a label that is no node.
std::string advice_on_label(const GraphData& graph, std::string_view label);

}  // namespace tcim
