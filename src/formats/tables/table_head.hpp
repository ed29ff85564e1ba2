// What stands above the edges of an edge list: a title, then a header or counts.
#pragma once

#include <string>
#include <vector>

#include "formats/tables/table.hpp"
#include "tcim/graph.hpp"

namespace tcim {

struct TableHead {
  std::size_t title_rows = 0;
  const Fields* header = nullptr;
  std::vector<std::string> names;  // one for each field of an edge, from the header or a comment; or none
  std::string names_line;          // as it was written
  std::size_t count_rows = 0;      // `n m`, which may yet be an edge; or `n` alone, and perhaps `m` below it

  // The first row that is certainly an edge.
  std::size_t body() const { return title_rows + (header != nullptr ? 1 : count_rows); }
};

TableHead find_head(const Table& table, const ReadOptions& options);

// Says what was skipped without being sure, and what was read as an edge but may be a header.
void report_head_guesses(const Table& table, const TableHead& head, const ReadOptions& options);

// Refuses a table that would pass for an edge list but is something else, and says what it looks like.
void refuse_other_shapes(const Table& table, const TableHead& head);

// The shapes that one row is enough to show.
void refuse_other_shapes(const Row& row, const Fields& fields, const TextInput& input);

}  // namespace tcim
