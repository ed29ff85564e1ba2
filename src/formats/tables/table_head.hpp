// What stands above the edges of an edge list.
#pragma once

#include <optional>

#include "formats/tables/table.hpp"
#include "tcim/graph.hpp"

namespace tcim {

struct TableHead {
  std::size_t title_rows = 0;
  const Fields* header = nullptr;
  bool unnamed_index = false;      // the header leaves out the column of row numbers, as R's does
  const Fields* counts = nullptr;  // a row of two whole numbers, which may be `n m` or an edge

  // The row at which the sure edges start.
  std::size_t body() const { return title_rows + (header != nullptr || counts != nullptr ? 1 : 0); }
};

TableHead find_head(const Table& table, const ReadOptions& options, const TextInput& input);

}  // namespace tcim
