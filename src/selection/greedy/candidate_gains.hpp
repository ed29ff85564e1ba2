#pragma once

#include <cstdint>
#include <vector>

#include "selection/problem.hpp"

namespace tcim {

// The candidates, each known by its place among them, and their marginal gains on this rank's samples.
struct CandidateGains {
  const NodeSet& candidates;
  Buffer<Score> gains;
  Buffer<std::uint8_t> is_seed;
  std::vector<std::uint32_t> risen = {};  // candidates of whom some tie has raised the gain, perhaps repeated
};

}  // namespace tcim
