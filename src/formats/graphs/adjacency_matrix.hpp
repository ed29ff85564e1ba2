// A square table, whose entry in row i and column j is the edge from i to j.
#pragma once

#include "formats/tables/table.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {

// Whether its labels show the table to be one, and no edge list.
bool is_labelled_matrix(const Table& table);

void read_matrix_rows(Table& table, const ReadOptions& options, GraphBuilder& builder);

}  // namespace tcim
