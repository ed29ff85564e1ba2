// The counts that come with an edge list: its first rows, or a TIM/IMM attribute.txt. Both are weighed
// once the edges are in.
#pragma once

#include <cstdint>

#include "formats/tables/table_head.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {

// Declares the nodes if the head's count rows, above `rows` edges, are counts. False if they are an edge.
bool apply_count_rows(const Table& table, const TableHead& head, const ReadOptions& options,
                      std::uint64_t rows, GraphBuilder& builder);

void apply_attribute_file(std::uint64_t rows, const TextInput& input, GraphBuilder& builder);

}  // namespace tcim
