#pragma once

#include "graph/graph_data.hpp"
#include "graph/raw_graph.hpp"

namespace tcim {

// Turns every key in the edges into its node's id, which is its place in label order. Returns the labels,
// whose text, if they need any, is put in `arrays`.
Labels number_nodes(RawGraph& raw, GraphArrays& arrays, ProgressTicker& ticker);

}  // namespace tcim
