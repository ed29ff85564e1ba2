// What stands above the edges of an edge list: a title, then a header or counts.
#pragma once

#include "io/tables/table.hpp"
#include "tcim/graph.hpp"

namespace tcim {

struct TableHead {
  enum Kind {
    Edge,
    Header,
    Counts,    // This is `n m`, which may yet be an edge; or `n` alone, and perhaps `m` below it.
    Doubtful,  // It is an edge if one of its ends turns up again.
  };

  std::size_t first = 0;                // the row below the title
  Kind kind = Edge;                     // of that row
  std::size_t rows = 0;                 // how many rows from there are no plain edges
  std::vector<std::string> names = {};  // from the header or a comment

  std::size_t body() const { return first + rows; }
};

TableHead find_head(Table& table, const ReadOptions& options);

// Refuses a table that would pass for an edge list but is something else, and says what it looks like.
void refuse_other_shapes(const Table& table, const TableHead& head);

// The shapes that one row is enough to show.
void refuse_other_shapes(const Row& row, const Fields& fields, const TextInput& input);

}  // namespace tcim
