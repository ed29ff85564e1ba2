#pragma once

#include <span>

#include "sampling/sample_block.hpp"
#include "selection/problem.hpp"

namespace tcim {

// EstimateLB's sum, over these blocks of every rank, of alpha = 1 - (1 - w/m')^k. A sample's width w is the
// number of edges into the nodes that would win it alone; m' is the number of edges into free nodes.
double sum_alpha(const Problem& problem, std::span<const SampleBlock> blocks);

}  // namespace tcim
