// Picks the seeds of each contender, and scores all on the same samples.
#include "algorithms/algorithms.hpp"
#include "algorithms/heuristics/heuristic.hpp"
#include "algorithms/stopping.hpp"
#include "coverage/list_scorer.hpp"
#include "problem/seed_values.hpp"
#include "report/notes.hpp"

namespace tcim {
namespace {

// Runs the algorithms. The run for the contender tcim also bounds the best possible gain.
class Picker {
 public:
  explicit Picker(const Problem& problem) : problem_(problem) {}

  // A bound is not worth more than the samples that scored the contenders, nor the loss of their table.
  void bound_optimum(ComparisonAnswer& answer) {
    try {
      problem_.call.cluster.together([&] {
        if (!by_tcim_) by_tcim_ = answer_of(Algorithm::Tcim, answer.samples / 2);
      });
      answer.best_possible = by_tcim_.value().certificate.value_or(Certificate()).upper;
    } catch (const OutOfMemory&) {
      answer.bound_lacked_memory = true;
    }
  }

  std::vector<NodeId> seeds_by(Algorithm algorithm) {
    if (const Heuristic* const heuristic = find_heuristic(algorithm))
      return pick_by_heuristic(problem_, *heuristic);
    if (algorithm != Algorithm::Tcim) return answer_of(algorithm).picked;
    if (!by_tcim_) by_tcim_ = answer_of(algorithm, samples_to_pick());
    return by_tcim_->picked;
  }

 private:
  // Where a gap of 2% is within easy reach, the seeds have won fewer samples than this when it is proved.
  // More would serve only the bound.
  std::uint64_t samples_to_pick() const {
    constexpr double kAmpleWins = 1e5;
    const double share = answer_of(Algorithm::Opim).gain / problem_.question.total_value();
    return static_cast<std::uint64_t>(std::min<double>(kAmpleWins / share, kMostSamples));
  }

  Answer answer_of(Algorithm algorithm, std::uint64_t most_samples = 0) const {
    Method method = problem_.method;
    method.algorithm = algorithm;
    method.measures_gains = false;
    if (algorithm == Algorithm::Tcim) {
      method.gap = kUsualGap;
      method.max_samples = std::max<std::uint64_t>(most_samples, 1);
    }
    // Its messages would advise options that only `select` has.
    Call inner = problem_.call;
    inner.callbacks.note = inner.callbacks.warning = [](const std::string&) {};
    return run_algorithm({inner, problem_.graph, problem_.question, method, problem_.constraint});
  }

  const Problem& problem_;
  std::optional<Answer> by_tcim_;
};

std::size_t leader_of(const ListScorer& scorer, std::size_t lists) {
  std::size_t leader = 0;
  for (std::size_t list = 1; list < lists; ++list)
    leader = scorer.samples_won(list) > scorer.samples_won(leader) ? list : leader;
  return leader;
}

// Doubles the samples until the leader's gain is known well enough, or is too small to measure.
Verdict sample_to_precision(const Problem& problem, const ComparisonGoal& goal, std::size_t lists,
                            ListScorer& scorer) {
  constexpr std::uint64_t kFirstSamples = 1024;
  constexpr double kLongSeconds = 60;
  const std::uint64_t most = goal.max_samples.value_or(kMostSamples);
  const Stopwatch clock;
  for (bool has_forecast = false;;) {
    scorer.grow_to(std::min(most, std::max(kFirstSamples, 2 * scorer.samples())), "scoring the contenders");
    const std::size_t leader = leader_of(scorer, lists);
    const double won = scorer.samples_won(leader);
    const double error = scorer.gain(leader).standard_error / scorer.gain(leader).mean;
    if (won >= kLeastUsefulScore && error < goal.precision) return Verdict::Reached;
    if (is_negligible(problem, won, scorer.samples())) return Verdict::NoGain;
    if (scorer.samples() == most) return Verdict::OutOfSamples;
    const double growth = std::pow(error / goal.precision, 2);
    if (won >= kLeastUsefulScore && !goal.max_samples &&
        growth * static_cast<double>(scorer.samples()) > kMostSamples)
      refuse("<<precision={}>> would need more samples than tcim can sum; give a larger one", goal.precision);
    const double seconds = clock.seconds() * growth;
    if (won >= kLeastUsefulScore && clock.seconds() > 1 && seconds > kLongSeconds &&
        !std::exchange(has_forecast, true)) {
      problem.call.note(note_on_long_scoring(seconds));
    }
  }
}

void score(const Problem& problem, std::span<const SeedList> lists, const ComparisonGoal& goal,
           ComparisonAnswer& answer) {
  const Question question = problem.question.for_scoring(problem.question.objective.id);
  const Problem scoring = problem.asking(question).for_sampling();
  std::vector<ListScorer::List> seeds;
  for (const SeedList& list : lists) seeds.push_back(list.seeds);
  ListScorer scorer(scoring, std::move(seeds), scoring.key_of(Stream::Compare));
  if (can_gain(scoring)) answer.verdict = sample_to_precision(scoring, goal, lists.size(), scorer);

  const std::size_t leader = leader_of(scorer, lists.size());
  answer.leader = lists[leader].name;
  answer.samples = scorer.samples();
  for (std::size_t list = 0; list < lists.size(); ++list) {
    ContenderScore& result = answer.contenders.emplace_back(ContenderScore{lists[list].name});
    const auto may_pick = [&](NodeId node) { return problem.question.may_pick(node); };
    result.gain = scorer.gain(list).mean;
    result.standard_error = scorer.gain(list).standard_error;
    result.behind_standard_error = scorer.difference(leader, list).standard_error;
    for (const Estimate& point : scorer.curve(list)) {
      result.curve.push_back(point.mean);
      result.curve_standard_error.push_back(point.standard_error);
    }
    problem.constraint.add_costs(lists[list].seeds, result);
    result.allowed =
        std::ranges::all_of(lists[list].seeds, may_pick) && result.cost <= problem.constraint.budget();
  }
}

// By chance, an estimate may lie above what is known to be possible. The bound speaks of k seeds.
void cap_gains(const Problem& problem, Comparison& comparison) {
  double leading = 0;
  for (ContenderScore& one : comparison.contenders) {
    const bool is_bounded = comparison.best_possible && one.allowed && one.curve.size() <= problem.k();
    const double most = is_bounded ? *comparison.best_possible : problem.question.most_to_win();
    one.gain = std::min(one.gain, most);
    for (double& gain : one.curve) gain = std::min(gain, most);
    if (one.name == comparison.leader) leading = one.gain;
  }
  for (ContenderScore& one : comparison.contenders) one.behind = std::max(0.0, leading - one.gain);
}

}  // namespace

ComparisonAnswer compare_lists(const Problem& given, std::span<SeedList> lists, const ComparisonGoal& goal) {
  constexpr double kReportBytesPerSeed = 600;
  // No gain depends on what the seeds of either side are worth, so that may be capped to spare samples.
  const std::optional<SplitValues> split = split_values_of_seeds(given.question);
  std::unique_ptr<const Question> capped;
  if (split) capped.reset(new Question(given.question.with_values(split->capped)));
  const Problem problem = given.asking(capped ? *capped : given.question);
  Stopwatch clock;
  ComparisonAnswer answer;
  Picker picker(problem);
  double seeds = 0;
  for (SeedList& list : lists) {
    if (list.algorithm) list.seeds = picker.seeds_by(*list.algorithm);
    seeds += static_cast<double>(list.seeds.size());
  }
  answer.effort.select_seconds = clock.lap();

  const MemoryAdvice advice(problem.call, kAdviceOnFewerSeeds);
  problem.memory.require(kReportBytesPerSeed * seeds, "the curves of so many seeds");
  score(problem, lists, goal, answer);
  answer.effort.sample_seconds = clock.lap();
  if (goal.bounds_optimum) picker.bound_optimum(answer);
  answer.effort.select_seconds += clock.lap();
  cap_gains(problem, answer);
  return answer;
}

}  // namespace tcim
