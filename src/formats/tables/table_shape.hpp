#pragma once

#include "formats/tables/table_head.hpp"

namespace tcim {

// Refuses a table that would pass for an edge list and is none, saying what it looks like.
void refuse_other_shapes(const Table& table, const TableHead& head, const TextInput& input);

// Warns of a table that is read as edges, but may have an index column or a header that was not recognized.
void note_doubtful_shapes(const Table& table, const TableHead& head, const TextInput& input);

}  // namespace tcim
