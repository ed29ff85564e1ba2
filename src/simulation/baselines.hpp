#pragma once

#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "question/question.hpp"
#include "tcim/select.hpp"

namespace tcim {

// Runs the baseline that `options.algorithm` names. The options must have been checked; `question` and `k`
// override them. `k` is at least 1 and at most the number of candidates. Seeds that are `picked` already are
// only scored.
Selection select_by_baseline(const Call& call, const GraphData& graph, const Question& question, NodeId k,
                             const SelectOptions& options, std::span<const NodeId> picked = {});

}  // namespace tcim
