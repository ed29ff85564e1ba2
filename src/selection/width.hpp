#pragma once

#include <span>

#include "sampling/sample_block.hpp"
#include "selection/problem.hpp"

namespace tcim {

// EstimateLB's sum, over these blocks of every rank, of alpha = 1 - (1 - w/m')^k. A sample's width w is the
// number of edges into the nodes that would win it alone; m' is the number of edges into free nodes.
//
// n times the mean alpha is at most the spread of k nodes drawn by in-degree, and so bounds the optimum.
// Where searches end at s sentinels, those are the first s nodes: alpha is 1 if they win, and else has k - s
// for k.
double sum_alpha(const Problem& problem, std::span<const SampleBlock> blocks,
                 std::span<const NodeId> sentinels = {});

}  // namespace tcim
