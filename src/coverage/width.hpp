#pragma once

#include "sampling/sample_pool.hpp"

namespace tcim {

// EstimateLB's sum, over the samples from `first` on, of alpha = 1 - (1 - w/m')^k. A sample's width w is the
// number of edges into the nodes that would win it alone; m' is the number of edges into free nodes.
//
// n times the mean alpha is at most the spread of k nodes drawn by in-degree, and so bounds the optimum.
// Where searches end at s sentinels, those are the first s nodes: alpha is 1 if they win, and else has k - s
// for k.
double sum_alpha(const Problem& problem, const SamplePool& pool, std::uint64_t first,
                 std::span<const NodeId> sentinels = {});

}  // namespace tcim
