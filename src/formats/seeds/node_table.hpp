// Tables that give nodes a value, a cost or a group. The graph's labels show which column is which.
#pragma once

#include <filesystem>
#include <vector>

#include "formats/bytes/text_input.hpp"
#include "graph/labels.hpp"

namespace tcim {

enum class Quantity { Value, Cost, Group };

// Distinct nodes in the file's order, each with its number.
struct NumberedNodes {
  Buffer<NodeId> nodes;
  Buffer<double> numbers;
  std::vector<std::string> names = {};  // Of the groups. A number is then a place in this list.
};

// Each column is a name, a number from 1, or empty. A plain list of labels gives each the value 1.
NumberedNodes read_node_table(TextInput& input, const Labels& labels, Quantity quantity,
                              const std::string& column, const std::string& node_column = {});
NumberedNodes read_node_table(const std::filesystem::path& file, const Labels& labels, Quantity quantity,
                              const std::string& column, const std::string& node_column,
                              const Callbacks& callbacks);

}  // namespace tcim
