#pragma once

#include <filesystem>
#include <optional>

#include "formats/bytes/text_input.hpp"
#include "graph/graph_data.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// The graph's file, if this is a folder in the layout of TIM and IMM.
std::optional<std::filesystem::path> graph_in_folder(const std::filesystem::path& folder);

// Reads a graph in any text format, in this process alone, and says how in a note. "-" is standard input.
GraphData read_text_graph(const std::filesystem::path& file, const ReadOptions& options,
                          const Callbacks& callbacks);

// The same, from input that is open.
GraphData read_text_graph(TextInput& input, const ReadOptions& options);

}  // namespace tcim
