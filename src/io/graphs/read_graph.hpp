// Graphs in any text format, however packed and encoded.
#pragma once

#include "graph/graph_builder.hpp"
#include "io/bytes/text_input.hpp"

namespace tcim {

// Whether it is a folder in the TIM/IMM layout, or one of parts.
bool holds_a_graph(const std::filesystem::path& folder);

// Reads the edges into `builder`. `file` may be such a folder, or "-" for standard input. The options must
// have been checked.
void read_text_graph(const std::filesystem::path& file, const ReadOptions& options,
                     const Callbacks& callbacks, GraphBuilder& builder);

void read_text_graph(TextInput& input, const ReadOptions& options, GraphBuilder& builder);

}  // namespace tcim
