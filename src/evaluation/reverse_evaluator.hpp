#pragma once

#include "question/grouping.hpp"
#include "selection/problem.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/select.hpp"

namespace tcim {

// What simulate_spread() gives, from reverse samples of a stream of their own. It needs no out-edges.
Evaluation score_in_reverse(const Call& call, const GraphData& graph, const Question& question,
                            std::span<const NodeId> seeds, const EvaluateOptions& options,
                            const Grouping* grouping = nullptr);

// A selection of these seeds, at least one, with their gains on fresh samples. The samples double, a few
// times at most, until the seeds have won as many as `options.runs`.
Selection gains_in_reverse(const Problem& problem, std::span<const NodeId> seeds,
                           const SelectOptions& options);

}  // namespace tcim
