#include "selection/stopping.hpp"

#include <cmath>

namespace tcim {
namespace {

// After so many samples that gain nothing, the job says how small the optimum must be.
constexpr std::uint64_t kMostFruitlessSamples = std::uint64_t{1} << 26;

}  // namespace

Verdict stop_at_ratio(const Round& round, const RatioGoal& goal) {
  if (goal.optimum_may_be_zero && round.picking_score == 0 && 2 * round.samples >= kMostFruitlessSamples)
    return Verdict::NoGain;
  if (round.ratio >= goal.ratio) return Verdict::Reached;
  if (goal.may_give_up && is_out_of_reach(goal.ratio, round.limit, round.ratio)) return Verdict::OutOfReach;
  return round.is_last ? Verdict::OutOfSamples : Verdict::GoOn;
}

Verdict stop_near_limit(const Round& round, const RatioGoal& goal, double margin) {
  const Verdict verdict = stop_at_ratio(round, goal);
  const bool waits = round.ratio < round.limit - margin && !round.is_last && verdict != Verdict::NoGain;
  return waits ? Verdict::GoOn : verdict;
}

// The limit is itself an estimate. It has settled once the bounds' margins are small, and the goal is out of
// reach if it lies farther above the limit than those margins.
bool is_out_of_reach(double goal, double limit, double certified) {
  constexpr double kSettledMargin = 0.02;
  const double margin = std::abs(limit - certified);
  return margin < kSettledMargin && limit + margin < goal;
}

}  // namespace tcim
