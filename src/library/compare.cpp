#include "tcim/compare.hpp"

#include <cmath>

#include "base/option_words.hpp"
#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "heuristics/heuristic.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/parameters.hpp"
#include "library/picking.hpp"
#include "library/terms.hpp"
#include "question/seed_values.hpp"
#include "selection/list_scorer.hpp"
#include "selection/rounds.hpp"

namespace tcim {
namespace {

constexpr double kGapOfTcim = 0.02;

std::vector<Contender> usual_contenders(const Question& question) {
  std::vector<Contender> all;
  for (const Algorithm algorithm :
       {Algorithm::Tcim, Algorithm::Degree, Algorithm::PageRank, Algorithm::Random})
    all.push_back({.algorithm = algorithm});
  if (!question.rival.empty()) all.push_back({.algorithm = Algorithm::Proximity});
  return all;
}

// The first `k` distinct seeds of a list, in its order.
ListScorer::List given_seeds(const GraphState& graph, const Question& question, const Contender& contender,
                             std::optional<std::uint64_t> k) {
  const std::string role = fmt::format("seeds of '{}'", contender.name);
  const NodeSet all = graph.nodes_named(contender.seeds, role);
  check_apart(all.members(), "the " + role, question.rival, graph.data.labels);
  ListScorer::List seeds;
  std::vector<bool> is_taken(all.size());
  for (const std::string& label : contender.seeds) {
    const NodeId node = graph.node_named(label, role);
    if (!is_taken[all.place_of(node)] && seeds.size() != k) seeds.push_back(node);
    is_taken[all.place_of(node)] = true;
  }
  return seeds;
}

// Runs the algorithms. The run for the contender tcim also bounds the best possible gain.
class Picker {
 public:
  Picker(const Call& call, const GraphState& graph, const Question& question, const CompareOptions& options)
      : call_(call),
        graph_(graph),
        question_(question),
        options_(select_options(options)),
        constraint_(constraint_of(call, question, options_)) {}

  // A bound is not worth more than the `samples` that scored the contenders, nor the loss of their table.
  std::optional<double> best_possible(std::uint64_t samples) {
    try {
      call_.cluster.together([&] {
        if (!by_tcim_) by_tcim_ = selection_by(Algorithm::Tcim, samples / 2);
      });
    } catch (const OutOfMemory&) {
      call_.note("the best possible gain is not bounded, as that needs more memory");
      return std::nullopt;
    }
    return by_tcim_.value().certificate.value_or(Certificate()).upper;
  }

  NodeId seed_count() const { return constraint_.seed_count(); }

  ListScorer::List seeds_by(Algorithm algorithm) {
    if (const Heuristic* const heuristic = find_heuristic(algorithm)) {
      return pick_by_heuristic({call_, graph_.data, question_, constraint_, MemoryBudget(call_)}, *heuristic,
                               options_.seed);
    }
    if (algorithm == Algorithm::Tcim && !by_tcim_) by_tcim_ = selection_by(algorithm, samples_to_pick());
    const Selection picked = algorithm == Algorithm::Tcim ? by_tcim_.value() : selection_by(algorithm);
    return given_seeds(graph_, question_, {.seeds = picked.seeds}, {});
  }

 private:
  // The question holds the lists and tables. Here they are empty, and only show which options were given.
  static SelectOptions select_options(const CompareOptions& given) {
    SelectOptions options;
    options.k = given.k.value_or(options.k);
    options.budget = given.budget;
    options.seed = given.seed;
    if (given.candidates) options.candidates.emplace();
    if (given.costs) options.costs.emplace();
    options.exclude.resize(given.exclude.empty() ? 0 : 1);
    return options;
  }

  // Where a gap of 2% is within easy reach, the seeds have won fewer samples than this when it is proved.
  // More would serve only the bound.
  std::uint64_t samples_to_pick() const {
    constexpr double kAmpleWins = 1e5;
    const double share = selection_by(Algorithm::Opim).gain / question_.total_value();
    return static_cast<std::uint64_t>(std::min<double>(kAmpleWins / share, kMostSamples));
  }

  Selection selection_by(Algorithm algorithm, std::uint64_t most_samples = 0) const {
    SelectOptions options = options_;
    options.algorithm = algorithm;
    if (algorithm == Algorithm::Tcim) {
      options.gap = kGapOfTcim;
      options.max_samples = std::max<std::uint64_t>(most_samples, 1);
    }
    // Its messages would advise options that only `select` has.
    Call inner = call_;
    inner.callbacks.note = inner.callbacks.warning = [](const std::string&) {};
    return pick_seeds(inner, graph_.data, question_, constraint_, options, false);
  }

  const Call& call_;
  const GraphState& graph_;
  const Question& question_;
  const SelectOptions options_;
  const Constraint constraint_;
  std::optional<Selection> by_tcim_;
};

std::size_t leader_of(const ListScorer& scorer, std::size_t lists) {
  std::size_t leader = 0;
  for (std::size_t list = 1; list < lists; ++list)
    leader = scorer.samples_won(list) > scorer.samples_won(leader) ? list : leader;
  return leader;
}

// Doubles the samples until the leader's gain is known well enough, or is too small to measure.
void sample_to_precision(const Problem& problem, const CompareOptions& options, std::size_t lists,
                         ListScorer& scorer) {
  constexpr std::uint64_t kFirstSamples = 1024;
  constexpr double kLongSeconds = 60;
  // A mean of 30 more than twice the score is ruled out beyond any doubt.
  constexpr double kDoubt = 30;
  const std::uint64_t most = options.max_samples.value_or(kMostSamples);
  const double negligible = absolute_gap_of(problem.question, {});
  const Stopwatch clock;
  for (bool has_forecast = false;;) {
    scorer.grow_to(std::min(most, std::max(kFirstSamples, 2 * scorer.samples())), "scoring the contenders");
    const std::size_t leader = leader_of(scorer, lists);
    const double won = scorer.samples_won(leader);
    const double error = scorer.gain(leader).standard_error / scorer.gain(leader).mean;
    if (won >= kLeastUsefulScore && error < options.precision) return;
    if (problem.spread_of(2 * won + kDoubt, scorer.samples()) < negligible ||
        shows_no_gain(scorer.samples(), won))
      return problem.call.warn("no contender gains enough to be measured to <<precision>>");
    if (scorer.samples() == most)
      return problem.call.note("<<max_samples>> ended the sampling before <<precision>> was reached");
    const double growth = std::pow(error / options.precision, 2);
    if (won >= kLeastUsefulScore && !options.max_samples &&
        growth * static_cast<double>(scorer.samples()) > kMostSamples)
      refuse("<<precision={}>> would need more samples than tcim can sum; give a larger one",
             options.precision);
    const double seconds = clock.seconds() * growth;
    if (won >= kLeastUsefulScore && clock.seconds() > 1 && seconds > kLongSeconds &&
        !std::exchange(has_forecast, true)) {
      problem.call.note(
          fmt::format("scoring may take about {}; a larger <<precision>> or <<max_samples>> ends it sooner",
                      in_time(seconds)));
    }
  }
}

void score(const Call& call, const GraphData& graph, const Question& question, const CompareOptions& options,
           const std::vector<ListScorer::List>& lists, Comparison& comparison) {
  const Question scoring = question.for_scoring(options.objective);
  const GraphData drawable = scoring.diffusion.prepare_for_sampling(call, graph);
  const Problem problem{call, drawable, scoring, Constraint::cardinality(scoring, 1), MemoryBudget(call)};
  ListScorer scorer(problem, lists, scoring.key_of(Stream::Compare, options.seed));
  if (can_gain(call, graph, scoring)) {
    sample_to_precision(problem, options, lists.size(), scorer);
  } else if (!scoring.timing.starts_too_late()) {
    call.warn(std::string(scoring.objective.words.nothing_to_gain));
  }

  const std::size_t leader = leader_of(scorer, lists.size());
  comparison.leader = comparison.contenders[leader].name;
  comparison.samples = scorer.samples();
  for (std::size_t list = 0; list < lists.size(); ++list) {
    ContenderScore& result = comparison.contenders[list];
    const auto may_pick = [&](NodeId node) { return question.may_pick(node); };
    result.seeds = graph.labels.of(lists[list]);
    result.gain = scorer.gain(list).mean;
    result.standard_error = scorer.gain(list).standard_error;
    result.behind_standard_error = scorer.difference(leader, list).standard_error;
    for (const Estimate& point : scorer.curve(list)) {
      result.curve.push_back(point.mean);
      result.curve_standard_error.push_back(point.standard_error);
    }
    if (options.budget) add_costs(question, graph.labels, *options.budget, result);
    result.allowed = std::ranges::all_of(lists[list], may_pick) && result.cost <= options.budget.value_or(0);
  }
}

// By chance, an estimate may lie above what is known to be possible. The bound speaks of so many `seeds`.
void cap_gains(const Question& question, NodeId seeds, Comparison& comparison) {
  double leading = 0;
  for (ContenderScore& one : comparison.contenders) {
    const bool is_bounded = comparison.best_possible && one.allowed && one.seeds.size() <= seeds;
    const double most = is_bounded ? *comparison.best_possible : question.most_to_win();
    one.gain = std::min(one.gain, most);
    for (double& gain : one.curve) gain = std::min(gain, most);
    if (one.name == comparison.leader) leading = one.gain;
  }
  for (ContenderScore& one : comparison.contenders) one.behind = std::max(0.0, leading - one.gain);
}

Comparison compare_on(const Call& call, const GraphState& graph, const Question& question,
                      const CompareOptions& options) {
  constexpr double kReportBytesPerSeed = 600;
  Stopwatch clock;
  const std::vector<Contender> usual = usual_contenders(question);
  const std::vector<Contender>& contenders = options.contenders.empty() ? usual : options.contenders;
  Comparison comparison;
  std::vector<ListScorer::List> lists;
  for (const Contender& contender : contenders) {
    comparison.contenders.push_back({name_of(contender)});
    lists.push_back(given_seeds(graph, question, contender, options.k));
  }
  const auto has_algorithm = [](const Contender& contender) { return contender.algorithm.has_value(); };
  std::optional<Picker> picker;
  if (options.k || options.budget || std::ranges::any_of(contenders, has_algorithm)) {
    picker.emplace(call, graph, question, options);
    for (std::size_t i = 0; i < lists.size(); ++i) {
      if (const std::optional<Algorithm> algorithm = contenders[i].algorithm)
        lists[i] = picker->seeds_by(*algorithm);
      if (options.k || options.budget || lists[i].size() <= picker->seed_count()) continue;
      call.warn(fmt::format(
          "'{}' has {}, but the algorithms and the best possible have {}; pass <<k>> to give all as many",
          contenders[i].name, counted(lists[i].size(), "seed"), picker->seed_count()));
    }
  }
  comparison.effort.select_seconds = clock.lap();

  double seeds = 0;
  for (const ListScorer::List& list : lists) seeds += static_cast<double>(list.size());
  const MemoryAdvice advice(call, "pass a smaller <<k>>, or allow each machine more memory");
  MemoryBudget(call).require(kReportBytesPerSeed * seeds, "the curves of so many seeds");
  score(call, graph.data, question, options, lists, comparison);
  comparison.effort.sample_seconds = clock.lap();
  if (picker) comparison.best_possible = picker->best_possible(comparison.samples);
  comparison.effort.select_seconds += clock.lap();
  cap_gains(question, picker ? picker->seed_count() : 0, comparison);
  return comparison;
}

}  // namespace

void CompareOptions::check() const { check_values(*this); }

Comparison compare(const Graph& graph, const CompareOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Comparison comparison;
  const auto work = [&](const Call& call) {
    options.check();
    require_room_for_parameters(call, options_of(options));
    const Question question = question_of(call, state, options);
    // No gain depends on what the seeds of either side are worth, so that may be capped to spare samples.
    const std::optional<SplitValues> split = split_values_of_seeds(question);
    comparison = split ? compare_on(call, state, question.with_values(split->capped), options)
                       : compare_on(call, state, question, options);
    complete_effort(call.cluster, clock.seconds(), comparison.effort);
  };
  run_call(state.context, work, {options.memory, {{options.threads, true}}});
  return comparison;
}

}  // namespace tcim
