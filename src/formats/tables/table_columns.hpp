// Which field of an edge list's rows holds what.
#pragma once

#include <optional>
#include <string>

#include "formats/tables/table_head.hpp"

namespace tcim {

// Columns count from 0.
struct TableColumns {
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> value;
  std::optional<std::size_t> length;
  std::optional<std::size_t> direction;  // Gephi's Type
  std::optional<std::size_t> tie;        // A row with 0, false or nothing there is no edge.
  std::string value_name;                // from the header, or of the attribute
  bool value_in_attributes = false;      // the value column holds NetworkX's attribute lists
  bool length_in_attributes = false;     // likewise
  char decimal_mark = '.';

  // A row has `width` fields, of which the last may be empty. Where only the user names the columns, rows
  // may be of any width that has those.
  std::size_t width = 2;
  std::size_t most_fields = 2;

  bool fits(const Fields& row) const { return row.written() >= width && row.size() <= most_fields; }
};

// Warns of each guess that it makes. It finds those of options.columns that are empty.
TableColumns find_columns(const Table& table, const TableHead& head, const ReadOptions& options);

// The same for a table in memory, such as a DataFrame, given its header and first rows as CSV.
TableColumns find_columns_in(std::string csv, std::string name, const ReadOptions& options,
                             const Callbacks& callbacks);

}  // namespace tcim
