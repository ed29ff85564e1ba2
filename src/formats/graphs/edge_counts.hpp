// The counts that an edge list may declare. They are judged after all its edges are read.
#pragma once

#include "formats/tables/table_head.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {

// Declares the nodes that are counted, and refuses a file with too few `rows`. Returns false if the first row
// looked like counts, but is an edge.
bool settle_counts(const Table& table, const TableHead& head, const ReadOptions& options, std::uint64_t rows,
                   GraphBuilder& builder);

}  // namespace tcim
