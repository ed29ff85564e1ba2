// Both sides' spread, with standard errors.
#pragma once

#include <span>

#include "question/question.hpp"
#include "simulation/out_edges.hpp"
#include "tcim/evaluate.hpp"

namespace tcim {

// `seeds`, which are distinct and neither the rival's nor own ones, and the question stand in for their part
// of `options`.
Evaluation simulate_spread(const Call& call, const GraphData& graph, const Question& question,
                           std::span<const NodeId> seeds, const EvaluateOptions& options);

}  // namespace tcim
