#pragma once

#include "graph/graph_streams.hpp"
#include "tcim/context.hpp"

namespace tcim {

// An `n m` line, then `source target` by node id for each edge; whole or not at all. Refuses a graph
// that would not read back the same: one with other labels than its ids, or probabilities of its own.
void write_edge_list(const GraphStreams& graph, const std::filesystem::path& file, const Readers& readers,
                     const Callbacks& callbacks);

}  // namespace tcim
