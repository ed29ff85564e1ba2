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

inline constexpr std::uint64_t kSamplesToSettle = std::uint64_t{1} << 24;
inline constexpr double kSettledMargin = 0.02;

// The margin below the limit falls as the square root of the samples. No machine holds this many.
inline bool needs_too_many_samples(const Round& round, double goal) {
  constexpr double kTooManySamples = 0x1p34;
  const double margin = std::abs(round.limit - round.ratio);
  const double allowed = margin < kSettledMargin ? std::abs(round.limit - goal) : 1 - goal;
  return margin < round.ratio / 2 &&
         static_cast<double>(round.samples) * margin * margin > kTooManySamples * allowed * allowed;
}

// Whether more samples cannot lift the `certified` ratio to the `goal`. It tends to `limit` from below.
// The limit is itself an estimate. It has settled once the bounds' margins are small, and the goal is out of
// reach if it lies farther above the limit than those margins.
inline bool is_out_of_reach(double goal, double limit, double certified) {
  const double margin = std::abs(limit - certified);
  return margin < kSettledMargin && limit + margin < goal;
}

// The OPIM-C rule of Tang, Tang, Xiao and Yuan (SIGMOD 2018): stop once the ratio reaches the goal.
inline Verdict stop_at_ratio(const Round& round, const RatioGoal& goal) {
  if (goal.is_endless && round.picking_score == 0 && 2 * round.samples >= kMostFruitlessSamples)
    return Verdict::NoGain;
  if (round.ratio >= goal.ratio) return Verdict::Reached;
  if (round.absolute_gap <= goal.absolute_gap) return Verdict::Settled;
  if (goal.may_give_up && is_out_of_reach(goal.ratio, round.limit, round.ratio)) return Verdict::OutOfReach;
  if (round.is_last) return Verdict::OutOfSamples;
  return goal.is_endless && needs_too_many_samples(round, goal.ratio) ? Verdict::OutOfReach : Verdict::GoOn;
}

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
inline Verdict stop_at_gap(const Round& round, const GapGoal& goal) {
  if (round.relative_gap <= goal.relative || round.absolute_gap <= goal.absolute) return Verdict::Reached;
  const bool has_ratio = goal.ratio && round.ratio >= *goal.ratio;
  const bool waits_for_ratio =
      goal.ratio && !has_ratio && !is_out_of_reach(*goal.ratio, round.limit, round.ratio);
  const double floor = 1 - round.limit;
  const bool is_near_floor = round.relative_gap <= floor + std::min(floor / 2, kMostOverFloor);
  if (floor > kHighFloor * goal.share() && is_near_floor && !waits_for_ratio) return Verdict::OutOfReach;
  if (has_ratio && round.samples >= kSamplesToSettle) return Verdict::Settled;
  if (shows_no_gain(round.samples, round.picking_score)) return Verdict::NoGain;
  return round.is_last ? Verdict::OutOfSamples : Verdict::GoOn;
}

}  // namespace tcim
