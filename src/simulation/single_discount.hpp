#pragma once

#include <span>
#include <vector>

#include "graph/graph_data.hpp"

namespace tcim {

// k times, the free node with the most out-edges to nodes in neither seed set, and the lowest on a draw
// (after Chen, Wang and Yang, KDD 2009). `free_nodes` are all but `rival`, and at least k.
std::vector<NodeId> pick_by_single_discount(const GraphData& graph, std::span<const NodeId> rival,
                                            std::span<const NodeId> free_nodes, NodeId k);

}  // namespace tcim
