// One function for each text format. Each reads all of the input into the builder.
#pragma once

#include "formats/bytes/text_input.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {

void read_edge_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_adjacency_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_adjacency_matrix(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_matrix_market(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_metis(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_pajek(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_graphml(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_gexf(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
void read_gml(TextInput& input, const ReadOptions& options, GraphBuilder& builder);

bool is_matrix_market_banner(std::string_view line);

struct ReadingShare;
void read_edge_list_share(TextInput& input, const ReadOptions& options, GraphBuilder& builder,
                          const ReadingShare& share);

}  // namespace tcim
