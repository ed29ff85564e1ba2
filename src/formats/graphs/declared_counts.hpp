// The counts that come with an edge list: its `n m` line, or a TIM/IMM attribute.txt. Both are weighed
// once the edges are in.
#pragma once

#include <cstdint>

#include "formats/bytes/text_input.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {

struct DeclaredCounts {
  std::uint64_t nodes;
  std::uint64_t edges;
};

// Declares the nodes if the first row, above `rows` others, is counts; false if it is an edge. With `sure`
// it cannot be one.
bool apply_counts_line(DeclaredCounts counts, bool sure, std::uint64_t rows, const TextInput& input,
                       GraphBuilder& builder);

void apply_attribute_file(std::uint64_t rows, const TextInput& input, GraphBuilder& builder);

}  // namespace tcim
