// Scores are fixed-point, so that sums over ranks are exact.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>

namespace tcim {

using Score = std::int64_t;

// One sample that is won outright. This unit leaves room for kMostSamples.
inline constexpr Score kWholeScore = Score{1} << 24;
inline constexpr std::uint64_t kMostSamples = std::uint64_t{1} << 38;

inline Score sum_of(std::span<const Score> scores) {
  return std::accumulate(scores.begin(), scores.end(), Score{0});
}

inline double in_samples(Score score) { return static_cast<double>(score) / kWholeScore; }

}  // namespace tcim
