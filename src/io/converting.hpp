#pragma once

#include <filesystem>

#include "cluster/call.hpp"
#include "graph/graph_streams.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// Gives rank 0 the graph in a file of any format. All ranks share the work, and what does not
// fit in memory goes to the scratch folder.
GraphStreams build_within_memory(const Call& call, const std::filesystem::path& file,
                                 const ReadOptions& options, const std::filesystem::path& scratch);

}  // namespace tcim
