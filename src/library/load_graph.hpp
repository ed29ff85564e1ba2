#pragma once

#include <filesystem>

#include "cluster/call.hpp"
#include "formats/seeds/seed_file.hpp"
#include "graph/graph_builder.hpp"
#include "library/graph_state.hpp"

namespace tcim {

// Reads the edges of a file of any format into `builder`.
void read_edges(const Call& call, const std::filesystem::path& file, const ReadOptions& options,
                GraphBuilder& builder);

// Gives every rank the graph in a file of any format. All ranks read tcim's own format at once; rank 0 reads
// any other and shares it.
GraphData load_graph(const Call& call, const std::filesystem::path& file, const ReadOptions& options);

// Gives every rank the nodes in rank 0's seed file; what they were picked for stays there.
SeedFile share_seed_file(const Call& call, const std::filesystem::path& file, const GraphState& graph,
                         bool takes_chances = false);

}  // namespace tcim
