// Tests of what a column holds, judged by the sampled rows.
#pragma once

#include "formats/tables/table.hpp"

namespace tcim {

// Whether some rows have such a value in the column, and all others have no value.
bool has_numbers(Rows rows, std::size_t column);
bool has_dates(Rows rows, std::size_t column);  // or times of day

bool has_truths(Rows rows, std::size_t column);  // such as 0 and 1

// Whether the values look like seconds or milliseconds since 1970, vary, and occur in no other column.
bool has_unix_times(Rows rows, std::size_t column);

// Whether the column holds numbers, of which some are not whole.
bool has_fractions(Rows rows, std::size_t column);

// Whether most rows have text in the column.
bool has_text(Rows rows, std::size_t column);

// Whether some label occurs in both columns.
bool share_a_label(Rows rows, std::size_t first, std::size_t second);

// Whether the second column names a relation between the first and the third, as in "ash likes oak".
bool has_relation_between_ends(Rows rows);

// Whether both columns hold text, or some label occurs in both.
bool hold_one_kind_of_label(Rows rows, std::size_t first, std::size_t second);

// Whether no two rows have the same value in the column.
bool has_distinct_values(Rows rows, std::size_t column);

// Whether every field from `column` on could be a cell of an adjacency matrix.
bool has_cells_from(const Fields& row, std::size_t column);

// The column counts the rows, from 0 or from 1.
bool has_row_numbers(Rows rows, std::size_t column = 0);

}  // namespace tcim
