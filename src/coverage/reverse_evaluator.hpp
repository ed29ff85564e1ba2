#pragma once

#include "problem/answer.hpp"
#include "problem/grouping.hpp"
#include "problem/problem.hpp"

namespace tcim {

// What simulate_spread() gives, from reverse samples of a stream of their own. It needs no out-edges.
Evaluation score_in_reverse(const Problem& given, std::span<const NodeId> seeds,
                            const Grouping* grouping = nullptr);

// A selection of these seeds, at least one, with their gains on fresh samples. The samples double, a few
// times at most, until the seeds have won as many as the method's `runs`.
Answer gains_in_reverse(const Problem& problem, std::span<const NodeId> seeds);

}  // namespace tcim
