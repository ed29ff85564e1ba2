// The fast path of edge lists: rows that are two plain ids and perhaps numbers, read straight from the
// buffer. Any other row is left to the general path, which reads these rows the same way.
#pragma once

#include <cstdint>

#include "formats/bytes/text_input.hpp"
#include "formats/tables/edge_columns.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {

// Whether rows with these columns can take the fast path.
bool suits_number_rows(const EdgeColumns& columns, std::size_t width);

// Reads such rows until another kind comes or the buffer runs out, and returns how many.
std::uint64_t read_number_rows(TextInput& input, char separator, const EdgeColumns& columns,
                               std::size_t width, GraphBuilder& builder);

}  // namespace tcim
