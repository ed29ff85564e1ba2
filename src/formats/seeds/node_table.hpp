// Tables that give nodes a value or a cost. The graph's labels show which column is which.
#pragma once

#include <filesystem>
#include <vector>

#include "formats/bytes/text_input.hpp"
#include "graph/labels.hpp"

namespace tcim {

enum class Quantity { Value, Cost };

// Distinct nodes in the file's order, each with its number.
struct NumberedNodes {
  Buffer<NodeId> nodes;
  Buffer<double> numbers;
};

// Each column is a name, a number from 1, or empty. A plain list of labels gives each the value 1.
NumberedNodes read_node_table(TextInput& input, const Labels& labels, Quantity quantity,
                              const std::string& column, const std::string& node_column = {});
NumberedNodes read_node_table(const std::filesystem::path& file, const Labels& labels, Quantity quantity,
                              const std::string& column, const std::string& node_column,
                              const Callbacks& callbacks);

}  // namespace tcim
