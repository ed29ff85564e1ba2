#pragma once

#include "graph/graph_data.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// Builds the graph in this process alone.
GraphData graph_from_arrays(const EdgeArrays& arrays, const ReadOptions& options, const Callbacks& callbacks);

}  // namespace tcim
