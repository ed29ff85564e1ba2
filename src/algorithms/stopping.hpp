// When to stop sampling. A rule is a pure function of what a round has shown, and writes no messages.
#pragma once

#include "problem/answer.hpp"

namespace tcim {

// The seeds are picked on one pool and checked on another of the same size.
struct Round {
  std::uint64_t samples;  // In each pool.
  bool is_last;
  double picking_score;  // In samples.
  double limit;          // The share of the picking pool's optimum that the seeds are known to have.
  double ratio;          // The lower bound on the seeds' gain over the upper bound on the optimum.
  double absolute_gap;   // In nodes, or in value.
  double relative_gap = 1;
};

// A gain that so many samples hardly show is too small to measure.
inline constexpr std::uint64_t kMostFruitlessSamples = std::uint64_t{1} << 26;
inline constexpr double kLeastUsefulScore = 100;
inline bool shows_no_gain(std::uint64_t samples, double score) {
  return samples >= kMostFruitlessSamples && score < kLeastUsefulScore;
}

struct RatioGoal {
  double ratio;
  double absolute_gap;
  bool may_give_up;  // Otherwise the last round is sure to reach the ratio.
  bool is_endless;   // Whether no round is the last, so that the rule must end the run.
};

// The OPIM-C rule of Tang, Tang, Xiao and Yuan (SIGMOD 2018): stop once the ratio reaches the goal.
Verdict stop_at_ratio(const Round& round, const RatioGoal& goal);

// Whether more samples cannot lift the `certified` ratio to the `goal`. It tends to `limit` from below.
bool is_out_of_reach(double goal, double limit, double certified);

struct GapGoal {
  double relative;
  double absolute;
  std::optional<double> ratio = {};  // The default algorithm's guarantee, which a long run settles for.
  double absolute_as_share = 0;      // About the absolute gap over the optimum, if no relative gap is sought.

  // What the floor is compared with.
  double share() const { return relative > 0 ? relative : absolute_as_share; }
};

// A run gives up only if the floor is above this share of its goal, and the gap at most this far above the
// floor.
inline constexpr double kHighFloor = 0.8;
inline constexpr double kMostOverFloor = 0.03;

// Stops once either gap is proved, or once the gap is near a high floor, which is 1 - Round::limit.
Verdict stop_at_gap(const Round& round, const GapGoal& goal);

}  // namespace tcim
