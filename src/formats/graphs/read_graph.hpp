// Graphs in any text format, however packed and encoded.
#pragma once

#include <filesystem>

#include "formats/bytes/text_input.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {

// Whether it is a folder in the TIM/IMM layout, or one of parts.
bool holds_a_graph(const std::filesystem::path& folder);

// `file` may be such a folder, or "-" for standard input. The options have been checked.
GraphData read_text_graph(const std::filesystem::path& file, const ReadOptions& options,
                          const Callbacks& callbacks);
GraphData read_text_graph(TextInput& input, const ReadOptions& options);

// Leaves the building to the caller.
void read_text_graph(const std::filesystem::path& file, const ReadOptions& options,
                     const Callbacks& callbacks, GraphBuilder& builder);

}  // namespace tcim
