#pragma once

#include <cstdint>
#include <vector>

#include "selection/problem.hpp"

namespace tcim {

// The candidates, each known by its place among them, and their marginal gains on this rank's samples.
struct CandidateGains {
  const NodeSet& candidates;
  std::vector<Score> gains;
  std::vector<std::uint8_t> is_seed;
};

}  // namespace tcim
