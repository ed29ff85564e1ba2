// Tests of what a column holds, judged by the sampled rows.
#pragma once

#include "formats/tables/table.hpp"

namespace tcim {

// Whether some rows have such a value in the column, and all others have no value.
bool has_numbers(Rows rows, std::size_t column);
bool has_dates(Rows rows, std::size_t column);  // or times of day

// Whether the values look like seconds or milliseconds since 1970, vary, and occur in no other column.
bool has_unix_times(Rows rows, std::size_t column);

// Numbers, of which some are not whole.
bool has_fractions(Rows rows, std::size_t column);

// Most rows have text there.
bool has_text(Rows rows, std::size_t column);

// Both hold text, or some label is in both.
bool hold_one_kind_of_label(Rows rows, std::size_t first, std::size_t second);

// No two rows have the same there.
bool has_distinct_values(Rows rows, std::size_t column);

// Whether every field from `column` on could be a cell of an adjacency matrix.
bool has_cells_from(const Fields& row, std::size_t column);

// The first column counts the rows, from 0 or from 1.
bool has_row_numbers(Rows rows);

}  // namespace tcim
