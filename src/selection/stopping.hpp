// When to stop sampling. A rule is a pure function of what a round has shown, and writes no messages.
#pragma once

#include <cstdint>

namespace tcim {

// The seeds are picked on one pool and checked on another of the same size. Scores are in samples.
struct Round {
  std::uint64_t samples;  // In each pool.
  bool is_last;
  double picking_score;
  double limit;  // The share of the picking pool's optimum that the seeds have. The ratio tends to it.
  double ratio;  // The lower bound on the seeds' gain over the upper bound on the optimum.
};

enum class Verdict {
  GoOn,
  Reached,
  OutOfReach,    // More samples would not reach the goal.
  NoGain,        // Very many samples have shown no gain at all.
  OutOfSamples,  // This was the last round.
};

struct RatioGoal {
  double ratio;
  bool may_give_up;  // Otherwise the last round is sure to reach it.
  bool optimum_may_be_zero;
};

// The OPIM-C rule of Tang, Tang, Xiao and Yuan (SIGMOD 2018): stop once the ratio reaches the goal.
Verdict stop_at_ratio(const Round& round, const RatioGoal& goal);

// The same, but it also waits until the ratio is within `margin` of its limit.
Verdict stop_near_limit(const Round& round, const RatioGoal& goal, double margin);

// Whether more samples cannot lift the `certified` ratio to the `goal`. It tends to `limit` from below.
bool is_out_of_reach(double goal, double limit, double certified);

}  // namespace tcim
