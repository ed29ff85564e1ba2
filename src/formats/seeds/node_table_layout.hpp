// Which rows and columns of a node table hold what.
#pragma once

#include "formats/seeds/node_table.hpp"
#include "formats/tables/row_reader.hpp"

namespace tcim {

struct NodeTableLayout {
  char separator = 0;  // 0 for a plain list, whose rows are labels
  std::size_t head_rows = 0;
  std::size_t label_column = 0;
  std::size_t number_column = 1;
  std::size_t width = 2;
  char decimal_mark = '.';
};

// Says what it had to guess.
NodeTableLayout find_node_table_layout(std::span<const Row> rows, const Labels& labels, Quantity quantity,
                                       const std::string& column, const TextInput& input);

}  // namespace tcim
