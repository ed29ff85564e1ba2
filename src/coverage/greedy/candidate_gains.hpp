#pragma once

#include <cstdint>
#include <vector>

#include "coverage/tie_scorer.hpp"

namespace tcim {

// The candidates, each known by its place among them, and one thread's part of their marginal gains on this
// rank's samples. Only the sum of the threads' parts has a meaning.
struct CandidateGains {
  const NodeSet& candidates;
  std::span<const std::uint8_t> is_seed;
  TieScorer scorer;
  Buffer<Score> gains;
  std::vector<std::uint32_t> risen = {};  // candidates of whom some tie has raised the gain, perhaps repeated
};

}  // namespace tcim
