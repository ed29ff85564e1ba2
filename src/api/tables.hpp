// The readers' rules for tables, for a front end that holds one in memory.
#pragma once

#include "io/nodes/node_file.hpp"
#include "io/tables/edge_columns.hpp"

namespace tcim {

// A missing cell is empty.
class TableInMemory {
 public:
  using Cells = std::vector<std::string>;

  TableInMemory(std::string title, Cells names, std::vector<Cells> rows)
      : names_(std::move(names)),
        cells_(std::move(rows)),
        rows_(cells_.begin(), cells_.end()),
        columns_{std::move(title), {names_.begin(), names_.end()}, rows_, names_.size()} {}
  TableInMemory(const TableInMemory&) = delete;

  const Columns& columns() const { return columns_; }

 private:
  Cells names_;
  std::vector<Cells> cells_;
  std::vector<Fields> rows_;
  Columns columns_;
};

}  // namespace tcim
