// Which field of an edge list's rows holds what.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/tables/table_head.hpp"

namespace tcim {

// Columns count from 0.
struct TableColumns {
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> value;
  std::optional<std::size_t> direction;  // Gephi's Type
  std::string value_name;                // from the header, or of the attribute
  bool value_in_attributes = false;      // the value column holds NetworkX's attribute lists
  char decimal_mark = '.';
  std::vector<std::string> passed_over;  // named columns that could as well be a guessed end or value

  // A row has `width` fields. Below a header that names the columns, the last ones may be empty; and where
  // only the user does, rows may be of any width that has those.
  std::size_t width = 2;
  std::size_t most_fields = 2;
  bool may_end_empty = false;

  bool fits(const Fields& row) const {
    return (may_end_empty ? row.written() : row.size()) >= width && row.size() <= most_fields;
  }
};

TableColumns find_columns(const Table& table, const TableHead& head, const ReadOptions& options,
                          const TextInput& input);

}  // namespace tcim
