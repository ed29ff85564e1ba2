#include "algorithms/stopping.hpp"

#include <algorithm>
#include <cmath>

namespace tcim {
namespace {

constexpr std::uint64_t kSamplesToSettle = std::uint64_t{1} << 24;
constexpr double kSettledMargin = 0.02;

// The margin below the limit falls as the square root of the samples. No machine holds this many.
bool needs_too_many_samples(const Round& round, double goal) {
  constexpr double kTooManySamples = 0x1p34;
  const double margin = std::abs(round.limit - round.ratio);
  const double allowed = margin < kSettledMargin ? std::abs(round.limit - goal) : 1 - goal;
  return margin < round.ratio / 2 &&
         static_cast<double>(round.samples) * margin * margin > kTooManySamples * allowed * allowed;
}

}  // namespace

Verdict stop_at_ratio(const Round& round, const RatioGoal& goal) {
  if (goal.is_endless && round.picking_score == 0 && 2 * round.samples >= kMostFruitlessSamples)
    return Verdict::NoGain;
  if (round.ratio >= goal.ratio) return Verdict::Reached;
  if (round.absolute_gap <= goal.absolute_gap) return Verdict::Settled;
  if (goal.may_give_up && is_out_of_reach(goal.ratio, round.limit, round.ratio)) return Verdict::OutOfReach;
  if (round.is_last) return Verdict::OutOfSamples;
  return goal.is_endless && needs_too_many_samples(round, goal.ratio) ? Verdict::OutOfReach : Verdict::GoOn;
}

Verdict stop_at_gap(const Round& round, const GapGoal& goal) {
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

// The limit is itself an estimate. It has settled once the bounds' margins are small, and the goal is out of
// reach if it lies farther above the limit than those margins.
bool is_out_of_reach(double goal, double limit, double certified) {
  const double margin = std::abs(limit - certified);
  return margin < kSettledMargin && limit + margin < goal;
}

}  // namespace tcim
