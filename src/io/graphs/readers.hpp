// One function for each text format, which reads all of the input into the builder; and the parts that they
// share.
#pragma once

#include "graph/graph_builder.hpp"
#include "io/tables/edge_columns.hpp"
#include "io/tables/table_head.hpp"

namespace tcim {

// Returns the format's name, as in ReadOptions::format. It goes by content, and by the file's name where that
// cannot tell. Refuses text that is known to be no graph. Consumes nothing.
std::string_view detect_format(TextInput& input);

struct ReadingShare;
void read_edge_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder,
                    const ReadingShare* share);

using Reader = void(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
Reader read_adjacency_list, read_adjacency_matrix, read_sif, read_matrix_market, read_metis, read_pajek,
    read_graphml, read_gexf, read_gml;

// Whether the table's labels show that it is an adjacency matrix and not an edge list.
bool is_labelled_matrix(const Table& table);

void read_matrix_rows(Table& table, const ReadOptions& options, GraphBuilder& builder);

bool is_matrix_market_banner(std::string_view line);

// Declares the nodes that are counted, and refuses a file with too few `rows`. Returns false if the first row
// looked like counts, but is an edge.
bool settle_counts(const Table& table, const TableHead& head, const ReadOptions& options, std::uint64_t rows,
                   GraphBuilder& builder);

// The fast path of edge lists reads rows of two plain ids and perhaps numbers straight from the buffer, until
// another kind comes or the buffer runs out, and returns how many. The general path reads such rows the same
// way.
bool suits_number_rows(const EdgeColumns& columns, std::size_t width);
std::uint64_t read_number_rows(TextInput& input, char separator, const EdgeColumns& columns,
                               std::size_t width, GraphBuilder& builder);

}  // namespace tcim
