#pragma once

#include <span>

#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "tcim/select.hpp"

namespace tcim {

// Runs the baseline that `options.algorithm` names. The options are checked; `rival` is sorted and distinct;
// `k`, at least 1 and at most the number of free nodes, stands in for `options.k`.
Selection select_by_baseline(const Call& call, const GraphData& graph, std::span<const NodeId> rival,
                             NodeId k, const SelectOptions& options);

}  // namespace tcim
