// One function for each text format. Each reads all of the input into the builder.
#pragma once

#include <string_view>

#include "formats/bytes/text_input.hpp"
#include "formats/tables/table.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {

// Returns the format's name, as in ReadOptions::format. It goes by content, and by the file's name where that
// cannot tell. Refuses text that is known to be no graph. Consumes nothing.
std::string_view detect_format(TextInput& input);

void read_edge_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_adjacency_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_sif(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_adjacency_matrix(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_matrix_market(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_metis(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_pajek(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_graphml(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_gexf(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_gml(TextInput& input, const ReadOptions& options, GraphBuilder& builder);

// Whether the table's labels show that it is an adjacency matrix and not an edge list.
bool is_labelled_matrix(const Table& table);

void read_matrix_rows(Table& table, const ReadOptions& options, GraphBuilder& builder);

bool is_matrix_market_banner(std::string_view line);

struct ReadingShare;
void read_edge_list_share(TextInput& input, const ReadOptions& options, GraphBuilder& builder,
                          const ReadingShare& share);

}  // namespace tcim
