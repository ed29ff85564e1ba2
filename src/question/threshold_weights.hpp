#pragma once

#include "cluster/call.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

// Linear threshold takes the probabilities as weights. Refuses those that sum above 1 at some node.
void check_threshold_weights(const Call& call, const GraphData& graph);

}  // namespace tcim
