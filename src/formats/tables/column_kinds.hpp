// What a column holds, going by the rows that are held.
#pragma once

#include "formats/tables/table.hpp"

namespace tcim {

// Some rows have such a value there, and the others have none.
bool has_numbers(Rows rows, std::size_t column);
bool has_dates(Rows rows, std::size_t column);  // or times of day

// Seconds or milliseconds since 1970, by their size, which vary and are found in no other column.
bool has_unix_times(Rows rows, std::size_t column);

// Numbers, of which some are not whole.
bool has_fractions(Rows rows, std::size_t column);

// Most rows have text there.
bool has_text(Rows rows, std::size_t column);

// Both hold text, or some label is in both.
bool hold_one_kind_of_label(Rows rows, std::size_t first, std::size_t second);

// No two rows have the same there.
bool has_distinct_values(Rows rows, std::size_t column);

// The first column counts the rows, from 0 or from 1.
bool has_row_numbers(Rows rows);

}  // namespace tcim
