// The readers' rules for tables, for a front end that holds a table in memory.
#pragma once

#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/table_columns.hpp"
#include "library/entry.hpp"

namespace tcim {

// As find_columns_in(), with the options in its messages spelled as the context has them.
inline TableColumns columns_of_table(const Context& context, const std::string& csv, const std::string& name,
                                     const ReadOptions& options) {
  TableColumns found;
  run_call(context, [&](const Call& call) { found = find_columns_in(csv, name, options, call.callbacks); });
  return found;
}

}  // namespace tcim
