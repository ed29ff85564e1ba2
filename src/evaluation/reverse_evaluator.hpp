#pragma once

#include "selection/problem.hpp"
#include "tcim/evaluate.hpp"

namespace tcim {

// What simulate_spread() gives, from reverse samples of a stream of their own. It needs no out-edges.
Evaluation score_in_reverse(const Call& call, const GraphData& graph, const Question& question,
                            std::span<const NodeId> seeds, const EvaluateOptions& options);

}  // namespace tcim
