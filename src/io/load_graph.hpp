#pragma once

#include "cluster/call.hpp"
#include "graph/graph_streams.hpp"
#include "io/nodes/node_file.hpp"

namespace tcim {

// Reads the edges of a file of any format into `builder`.
void read_edges(const Call& call, const std::filesystem::path& file, const ReadOptions& options,
                GraphBuilder& builder);

// Gives every rank the graph in a file of any format. All ranks read tcim's own format at once; rank 0 reads
// any other and shares it.
GraphData load_graph(const Call& call, const std::filesystem::path& file, const ReadOptions& options);

// Adds the nodes of options.nodes.
void read_listed_nodes(const ReadOptions& options, const Callbacks& callbacks, GraphBuilder& builder);

// Gives rank 0 the graph in a file of any format. All ranks share the work, and what does not
// fit in memory goes to the scratch folder.
GraphStreams build_within_memory(const Call& call, const std::filesystem::path& file,
                                 const ReadOptions& options, const std::filesystem::path& scratch);

}  // namespace tcim
