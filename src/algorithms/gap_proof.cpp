// Rounds that stop by the gap.
#include "algorithms/rounds.hpp"
#include "coverage/gap/gap_bounds.hpp"
#include "report/notes.hpp"

namespace tcim {
namespace {

// The pilot ignores `max_samples`, so that a run that was cut short by a limit can be repeated with it.
Proof::Plan gap_plan(const Problem& problem) {
  return {OpimFormulas({problem.graph.nodes(), problem.k(), problem.method.epsilon, problem.method.ell},
                       problem.method.max_samples, false),
          problem.method.gap ? Pilot::Quick : Pilot::Thorough, kMostSamples, false};
}

GapGoal goal_of(const Problem& problem) {
  const double absolute = problem.absolute_gap();
  if (problem.method.gap || problem.question.identity.is_the_papers())
    return {problem.method.gap.value_or(0), absolute};
  return {problem.method.epsilon / 3, absolute, kGreedyRatio - problem.method.epsilon};
}

class GapProof : public Proof {
 public:
  GapProof(const Problem& problem) : Proof(gap_plan(problem)), problem_(problem), goal_(goal_of(problem)) {
    const double a = plan.formulas.a_of(1);
    // Even a gain of 0 leaves an absolute gap of 2a samples.
    const bool has_absolute_end =
        problem.method.absolute_gap && goal_.absolute > problem.spread_of(2 * a, kMostSamples);
    if (has_absolute_end || problem.method.max_samples || problem.method.time_limit ||
        sampling_error(kMostSamples, a) <= goal_.relative)
      return;
    refuse("{} would need more samples than tcim can sum; give a larger one, such as 0.01",
           problem.method.gap ? fmt::format("<<gap={}>>", goal_.relative)
           : goal_.ratio      ? fmt::format("<<epsilon={}>>", problem.method.epsilon)
                              : fmt::format("<<absolute_gap={}>>", goal_.absolute));
  }

  bool last_sentinel_stands_in_the_way(const RoundState& round, const Sentinels& sentinels) override {
    floor_.reset();
    if (sentinels.nodes().empty() || round.picked.one_may_be_better) return round.picked.one_may_be_better;
    // The pools will grow at least until sampling error leaves room for the goal.
    const double goal = relative_goal(round);
    const double growth = std::max(1.0, std::pow(kErrorsInAGap * error_of(round) / goal, 2));
    const bool is_cheap = sentinels.last_is_cheap_to_drop(growth * static_cast<double>(round.picking.size()));
    const double too_high = is_cheap ? goal / 2 : 1 - kGreedyRatio;
    // On few samples the floor is mostly noise.
    return floor_of(round, sentinels, too_high) > std::max(too_high, kErrorsInAGap * error_of(round));
  }

  Verdict check(const RoundState& round, const Sentinels& sentinels, Answer& answer) override {
    const GapGoal goal{goal_.relative, goal_.absolute, goal_.ratio, relative_goal(round)};
    GapTest test(problem_, seeds_of(round, sentinels), round.checking, plan.formulas.a_of(round.number));
    GapBounds bounds = test.prove(goal.relative, goal.absolute, true);
    const auto judge = [&](double floor) {
      return stop_at_gap({round.picking.size(), round.is_last, in_samples(sum_of(round.picked.gains)),
                          1 - floor, bounds.lower / bounds.upper, bounds.excess, bounds.relative()},
                         goal);
    };
    Verdict verdict = judge(0);
    // The floor costs as much as the test, so it is found only once the gap closes slowly.
    const bool has_stalled =
        bounds.relative() > kStalledShare * std::exchange(gap_before_, bounds.relative());
    const bool needs_floor = has_stalled && kErrorsInAGap * error_of(round) < kMostOverFloor;
    // A gap that is compared with the floor, or reported, gets all its passes.
    if (verdict != Verdict::Reached &&
        (needs_floor || verdict != Verdict::GoOn || problem_.method.time_limit)) {
      bounds = test.prove(goal.relative, goal.absolute, false);
      if (needs_floor) verdict = judge(floor_of(round, sentinels, kHighFloor * goal.share()));
    }

    const bool is_reached = bounds.relative() <= goal_.relative || bounds.excess <= goal_.absolute;
    answer.gap = {std::min(bounds.excess, problem_.question.most_to_win()), bounds.relative(), is_reached};
    set_certificate(problem_, bounds.lower, bounds.upper, kGreedyRatio - problem_.method.epsilon, answer);
    if (!goal_.ratio) answer.certificate.value().reached = is_reached && !answer.bounds_conflict;
    answer.limit = 1 - floor_.value_or(0);
    answer.ratio_sought = goal_.ratio;
    note_progress(round, bounds, verdict);
    return verdict;
  }

 private:
  // A proved gap is seldom less than this many times the sampling error.
  static constexpr double kErrorsInAGap = 2;

  // Doubling the pools leaves less than this share of the gap, unless much of it is the floor.
  static constexpr double kStalledShare = 0.7;

  static PickedSeeds seeds_of(const RoundState& round, const Sentinels& sentinels) {
    return {round.picked, sentinels.nodes().size(), round.picking.size()};
  }

  double error_of(const RoundState& round) const {
    return sampling_error(in_samples(sum_of(round.picked.gains)), plan.formulas.a_of(round.number));
  }

  // If only an absolute gap is asked for, the floor is compared with its share of the gain.
  double relative_goal(const RoundState& round) const {
    const double gain = problem_.spread_of(in_samples(sum_of(round.picked.gains)), round.picking.size());
    return goal_.relative > 0 ? goal_.relative : goal_.absolute / (2 * gain + goal_.absolute);
  }

  double floor_of(const RoundState& round, const Sentinels& sentinels, double enough) {
    if (!floor_ || (*floor_ > enough && enough < enough_))
      floor_ = gap_floor(problem_, seeds_of(round, sentinels), round.picking,
                         plan.formulas.a_of(round.number), enough_ = enough);
    return *floor_;
  }

  void note_progress(const RoundState& round, const GapBounds& bounds, Verdict verdict) {
    constexpr double kLeastSeconds = 0.05;
    constexpr double kLongSeconds = 10;
    // The time of the first round includes the pilot.
    const double seconds = clock_.lap() * (round.number > 1 ? 1 : 0);
    if (bounds.relative() > 0.5 && seconds < kLeastSeconds) return;
    problem_.call.note(note_on_round(problem_.question, round.number, round.picking.size(),
                                     {bounds.excess, bounds.relative(), false}));
    // The gap falls about as the samples to the power 2/3, and all rounds take twice as long as the last.
    const double growth =
        std::min(bounds.excess / goal_.absolute, std::pow(bounds.relative() / relative_goal(round), 1.5));
    const double forecast = 2 * seconds * growth;
    if (verdict != Verdict::GoOn || seconds < kLeastSeconds || forecast < kLongSeconds ||
        std::exchange(has_noted_length_, true))
      return;
    problem_.call.note(note_on_long_rounds(forecast));
  }

  const Problem& problem_;
  const GapGoal goal_;
  std::optional<double> floor_;  // Of this round's seeds, once it is known.
  double enough_ = 0;            // The search for floor_ stopped if it got below this.
  double gap_before_ = 1;
  Stopwatch clock_;
  bool has_noted_length_ = false;
};

}  // namespace

std::unique_ptr<Proof> make_gap_proof(const Problem& problem) { return std::make_unique<GapProof>(problem); }

}  // namespace tcim
