#include "tcim/compare.hpp"

#include <cmath>

#include "base/option_words.hpp"
#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "evaluation/list_scorer.hpp"
#include "heuristics/heuristic.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/parameters.hpp"
#include "library/picking.hpp"
#include "library/terms.hpp"
#include "question/seed_values.hpp"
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

// Runs the algorithms. The run that bounds the best possible gain is also the contender tcim.
class Picker {
 public:
  Picker(const Call& call, const GraphState& graph, const Question& question, const CompareOptions& options)
      : call_(call),
        graph_(graph),
        question_(question),
        options_(select_options(options)),
        constraint_(constraint_of(call, question, options_)),
        best_(selection_by(Algorithm::Tcim)) {}

  double best_possible() const { return best_.certificate ? best_.certificate->upper : 0; }
  NodeId seed_count() const { return constraint_.seed_count(); }

  ListScorer::List seeds_by(Algorithm algorithm) const {
    if (const Heuristic* const heuristic = find_heuristic(algorithm)) {
      return pick_by_heuristic({call_, graph_.data, question_, constraint_, MemoryBudget(call_)}, *heuristic,
                               options_.seed);
    }
    const Selection picked = algorithm == Algorithm::Tcim ? best_ : selection_by(algorithm);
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

  // Its messages name options of `select`, so they say where they come from.
  Selection selection_by(Algorithm algorithm) const {
    SelectOptions options = options_;
    options.algorithm = algorithm;
    if (algorithm == Algorithm::Tcim) options.gap = kGapOfTcim;
    const std::string source =
        fmt::format("in select with {}: ", options.gap ? fmt::format("<<gap={}>>", kGapOfTcim)
                                                       : as_mark("algorithm", name_of(algorithm)));
    Call inner = call_;
    inner.callbacks.note = [&](const std::string& text) { call_.note(source + text); };
    inner.callbacks.warning = [&](const std::string& text) { call_.warn(source + text); };
    try {
      return pick_seeds(inner, graph_.data, question_, constraint_, options);
    } catch (const RunError& error) {
      std::throw_with_nested(RunError(source + error.spelled(as_mark)));
    }
  }

  const Call& call_;
  const GraphState& graph_;
  const Question& question_;
  const SelectOptions options_;
  const Constraint constraint_;
  const Selection best_;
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
    const double seconds = clock.seconds() * std::pow(error / options.precision, 2);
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
    result.behind = scorer.difference(leader, list).mean;
    result.behind_standard_error = scorer.difference(leader, list).standard_error;
    for (const Estimate& point : scorer.curve(list)) {
      result.curve.push_back(point.mean);
      result.curve_standard_error.push_back(point.standard_error);
    }
    if (options.budget) add_costs(question, graph.labels, *options.budget, result);
    result.allowed = std::ranges::all_of(lists[list], may_pick) && result.cost <= options.budget.value_or(0);
  }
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
  if (options.k || options.budget || std::ranges::any_of(contenders, has_algorithm)) {
    const Picker picker(call, graph, question, options);
    comparison.best_possible = picker.best_possible();
    for (std::size_t i = 0; i < lists.size(); ++i) {
      if (const std::optional<Algorithm> algorithm = contenders[i].algorithm)
        lists[i] = picker.seeds_by(*algorithm);
      if (options.k || options.budget || lists[i].size() <= picker.seed_count()) continue;
      call.warn(fmt::format(
          "'{}' has {}, but the algorithms and the best possible have {}; pass <<k>> to give all as many",
          contenders[i].name, counted(lists[i].size(), "seed"), picker.seed_count()));
    }
  }
  comparison.effort.select_seconds = clock.lap();

  double seeds = 0;
  for (const ListScorer::List& list : lists) seeds += static_cast<double>(list.size());
  const MemoryAdvice advice(call, "pass a smaller <<k>>, or allow each machine more memory");
  MemoryBudget(call).require(kReportBytesPerSeed * seeds, "the curves of so many seeds");
  score(call, graph.data, question, options, lists, comparison);
  comparison.effort.sample_seconds = clock.lap();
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
