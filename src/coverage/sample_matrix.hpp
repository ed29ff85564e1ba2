#pragma once

#include "problem/problem.hpp"
#include "tcim/sample.hpp"

namespace tcim {

// The first `count` samples of a stream, with no sentinels. All ranks call it together, and each gets them
// all.
Samples sample_matrix(const Problem& problem, std::uint64_t count);

}  // namespace tcim
