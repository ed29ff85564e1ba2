// Both sides' spread, with standard errors.
#pragma once

#include <span>

#include "simulation/out_edges.hpp"
#include "tcim/evaluate.hpp"

namespace tcim {

// `seeds` and `rival`, distinct and with no node in common, stand in for the labels in `options`.
Evaluation simulate_spread(const Call& call, const GraphData& graph, std::span<const NodeId> seeds,
                           std::span<const NodeId> rival, const EvaluateOptions& options);

}  // namespace tcim
