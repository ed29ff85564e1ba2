#pragma once

#include <filesystem>

#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// Gives every rank the graph in a file of any format. All ranks read tcim's own format at once; rank 0 reads
// any other and shares it.
GraphData load_graph(const Call& call, const std::filesystem::path& file, const ReadOptions& options);

}  // namespace tcim
