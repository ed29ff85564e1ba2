#pragma once

#include "cluster/call.hpp"
#include "graph/graph_streams.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// Refuses options out of range, and a graph that would not fit on rank 0's machine.
void check_generating(const Call& call, const GenerateOptions& options, bool is_held);

// A directed Chung-Lu graph under weighted cascade: before the ids are shuffled, node i has the in- and
// out-weight (i + 30)^(-1 / (exponent - 1)). Repeats and self-loops are dropped, so it has a little under
// `edges` edges.
GraphData generate_graph(const GenerateOptions& options, const Callbacks& callbacks);

// The same graph, with 32 bytes of memory for each node and none for an edge.
GraphStreams generate_graph(const GenerateOptions& options, const Callbacks& callbacks,
                            const Scratch& scratch);

}  // namespace tcim
