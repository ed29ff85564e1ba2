// Tables that would pass for an edge list and are none. Each is refused as what it looks like.
#pragma once

#include "formats/tables/table_head.hpp"

namespace tcim {

void refuse_other_shapes(const Table& table, const TableHead& head);

// The shapes that one row is enough to show.
void refuse_other_shapes(const Row& row, const Fields& fields, const TextInput& input);

}  // namespace tcim
