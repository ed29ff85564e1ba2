// Which column of a list or a node table holds the nodes.
#pragma once

#include "formats/tables/table.hpp"
#include "graph/labels.hpp"

namespace tcim {

struct NodeColumns {
  const TextInput& input;
  const Labels& labels;
  std::vector<std::string_view> names;  // one for each column, or none
  Rows body;
  std::size_t width;

  std::string_view name_of(std::size_t column) const { return column < names.size() ? names[column] : ""; }
  bool has_only_labels(std::size_t column) const { return count_labels(column) == body.size(); }
  std::size_t count_labels(std::size_t column) const;

  // The column of true and false that says which rows of a list count.
  std::optional<std::size_t> find_mask(std::optional<std::size_t> nodes = {}) const;

  // The `wanted` column, or else the likeliest but for `taken`. It warns if another fits as well.
  std::size_t find_nodes(const std::string& wanted, std::optional<std::size_t> taken) const;
};

// Whether the file is one row, which has a column's name and no label.
bool is_lone_header(const RowSample& sample, const Labels& labels);

}  // namespace tcim
