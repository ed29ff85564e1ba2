#pragma once

#include <filesystem>

#include "graph/graph_data.hpp"
#include "tcim/context.hpp"

namespace tcim {

// An `n m` line, then `source target` by node id for each edge; whole or not at all.
void write_edge_list(const GraphData& graph, const std::filesystem::path& file, const Callbacks& callbacks);

}  // namespace tcim
