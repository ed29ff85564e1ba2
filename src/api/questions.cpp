// select, evaluate, compare and sample: from the options to a Problem, and from its answer to the result.
#include "algorithms/algorithms.hpp"
#include "api/documents.hpp"
#include "api/entry.hpp"
#include "api/groups.hpp"
#include "api/inheritance.hpp"
#include "api/options/question_options.hpp"
#include "api/scenarios.hpp"
#include "coverage/scoring.hpp"
#include "report/notes.hpp"
#include "sampling/device/device_use.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

// The one way from any command's options to its result. `work` may complete the problem.
template <class Result, class Options>
Result solve(const Graph& graph, const Options& options,
             const std::function<Result(const GraphState&, const Setting&, Problem&)>& work,
             CallTerms terms = {}) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  terms.memory = options.memory;
  terms.threads = {options.threads, true};
  Result result;
  const auto run = [&](const Call& call) {
    const OptionTable table = options_of(options);
    check(options, table);
    if constexpr (requires { &Result::report; }) require_room_for_parameters(call, table);
    const Setting setting(call, state, options);
    Problem problem{call, setting.graph, *setting.question, method_of(SelectOptions())};
    Device choice = Device::Cpu;
    if constexpr (requires { options.device; }) choice = options.device;
    DeviceUse device(problem, choice);
    if constexpr (std::is_same_v<Options, SelectOptions>) problem.method = method_of(options);
    problem.method.seed = options.seed;
    problem.method.device = &device;
    result = work(state, setting, problem);
    device.report(call, result.effort);
    complete_effort(call.cluster, clock.seconds(), result.effort);
  };
  run_call(state.context, run, terms);
  return result;
}

template <class Result, class Options>
Report report_of(const Result& result, const Graph& graph, const Options& options) {
  return document_of(result, GraphState::of(graph), options)
      .finish(GraphState::of(graph).context, result.effort);
}

// Refuses a question that leaves no node to pick.
template <class Options>
Constraint constraint_of(const Question& question, const Options& options, std::uint64_t k) {
  if (question.candidates() == 0 &&
      (options.candidates || !options.exclude.empty() || options.costs || !options.scenarios.empty())) {
    refuse("no node is left to pick: all that {} allows are seeds already{}, or barred; allow more",
           options.candidates         ? "<<candidates>>"
           : options.costs            ? "<<costs>>"
           : !options.exclude.empty() ? "<<exclude>>"
                                      : "the graph",
           options.scenarios.empty() ? "" : " in some scenario");
  }
  if (options.budget) {
    const Constraint knapsack = Constraint::knapsack(question, *options.budget);
    if (knapsack.seed_count() == 0)
      refuse("<<budget={}>> is below every cost in <<costs>> of a node that may be picked; raise it",
             *options.budget);
    return knapsack;
  }
  return Constraint::cardinality(question,
                                 static_cast<NodeId>(std::min<std::uint64_t>(k, question.candidates())));
}

// Sets the problem's constraint, and returns the problems of its scenarios.
template <class Options>
std::vector<ScenarioProblem> constrain(Problem& problem, const Setting& setting, const Options& options,
                                       std::uint64_t k) {
  problem.constraint = constraint_of(problem.question, options, k);
  if (const NodeId most = problem.question.candidates(); k >= most && !options.budget)
    problem.call.warn(
        fmt::format("<<k>> is {} and only {} may be picked, so all are taken", k, counted(most, "node")));
  return setting.problems(problem,
                          [&](const Question& question) { return constraint_of(question, options, k); });
}

// For scenarios in which given seeds are set against as many of the best.
std::vector<ScenarioProblem> with_as_many(std::size_t seeds, const Problem& problem, const Setting& setting) {
  if (seeds == 0) refuse("a share in <<scenarios>> is that of some seeds; give <<seeds>>");
  return setting.problems(problem, [&](const Question& question) {
    return Constraint::cardinality(question,
                                   static_cast<NodeId>(std::min<std::size_t>(seeds, question.candidates())));
  });
}

// The costs are no part of the question, so they change no estimate.
std::vector<double> costs_of(const Call& call, const GraphState& graph, const Question& question,
                             const NodeSet& seeds, const NodeTable& table) {
  const NodeNumbers prices = numbers_in(graph, table, "costs");
  std::vector<double> costs;
  std::vector<NodeId> unlisted;
  for (const NodeId seed : seeds.members()) {
    const bool is_own = std::ranges::binary_search(question.own, seed);
    costs.push_back(is_own ? 0 : prices.has(seed) ? prices.of(seed) : NAN);
    if (!is_own && !prices.has(seed)) unlisted.push_back(seed);
  }
  if (!unlisted.empty()) {
    call.warn(
        fmt::format("<<costs>> has no price for {}, such as '{}', so the cost is not known; list every seed",
                    counted(unlisted.size(), "seed"), graph.data.labels[unlisted[0]]));
  }
  return costs;
}

std::vector<Contender> usual_contenders(const Question& question) {
  std::vector<Contender> all;
  for (const Algorithm algorithm :
       {Algorithm::Tcim, Algorithm::Degree, Algorithm::PageRank, Algorithm::Random})
    all.push_back({.algorithm = algorithm});
  if (!question.rival.empty()) all.push_back({.algorithm = Algorithm::Proximity});
  return all;
}

// The first `k` distinct seeds of a list, in its order.
std::vector<NodeId> given_seeds(const GraphState& graph, const Setting& setting, const Contender& contender,
                                std::optional<std::uint64_t> k) {
  const std::string role = fmt::format("seeds of '{}'", contender.name);
  const NodeSet all = graph.nodes_named(contender.seeds, role);
  setting.check_seeds(all.members(), "the " + role);
  std::vector<NodeId> seeds;
  std::vector<bool> is_taken(all.size());
  for (const std::string& label : contender.seeds) {
    const NodeId node = graph.node_named(label, role);
    if (!is_taken[all.place_of(node)] && seeds.size() != k) seeds.push_back(node);
    is_taken[all.place_of(node)] = true;
  }
  return seeds;
}

}  // namespace

Selection select(const Graph& graph, const SelectOptions& options) {
  const auto work = [&](const GraphState& state, const Setting& setting, Problem& problem) {
    const std::vector<ScenarioProblem> scenarios = constrain(problem, setting, options, options.k);
    const std::optional<Grouping> grouping = grouping_of(problem.call, state, options.groups);
    if (grouping) check_groups(problem, *grouping, options.min_share.has_value());
    InnerRuns runs(problem);
    Answer answer = options.min_share   ? select_for_groups(problem, grouping.value(), *options.min_share)
                    : scenarios.empty() ? select_seeds(problem)
                                        : select_for_scenarios(runs, scenario_parts(runs, scenarios));
    explain(problem, answer);
    if (grouping && !options.min_share) {
      problem.call.has_answer = false;  // The time limit is not to lose the seeds now.
      const ShareTable table = shares_of_groups(problem, *grouping, {answer.picked}, answer.samples);
      answer.groups = table.shares(0);
      if (!answer.worst) answer.worst = table.worst(0);
    }
    answer.seeds = state.data.labels.of(answer.picked);
    return answer;
  };
  return solve<Selection>(graph, options, work,
                          {.can_save = !options.checkpoint.empty(), .time_limit = options.time_limit});
}

Evaluation evaluate(const Graph& graph, const EvaluateOptions& options) {
  return solve<
      Evaluation>(graph, options, [&](const GraphState& state, const Setting& setting, Problem& problem) {
    const Call& call = problem.call;
    const NodeSet named = state.nodes_named(options.seeds, "seeds");
    setting.check_seeds(named.members(), "<<seeds>>");
    const NodeSet removed = state.nodes_named(options.remove, "removed nodes");
    for (const NodeId node : removed.members()) {
      if (named.contains(node) || std::ranges::binary_search(problem.question.own, node))
        refuse(
            "node '{}' is in both <<remove>> and {}; a removed node passes nothing on, so leave it out of "
            "one",
            state.data.labels[node], named.contains(node) ? "<<seeds>>" : "<<own>>");
    }
    if (!removed.empty() && !options.scenarios.empty())
      refuse(
          "<<remove>> does not go with <<scenarios>>; pass <<scenarios=none>>, and evaluate each by itself");
    std::vector<NodeId> seeds;
    std::ranges::set_difference(named.members(), problem.question.own, std::back_inserter(seeds));
    if (state.data.partitioning && (options.adoption || options.timeline || !removed.empty())) {
      refuse(
          "{} needs forward simulation, and so every out-edge on each machine; pass "
          "<<placement=replicated>>, or leave it out",
          options.adoption   ? "<<adoption_out>>"
          : options.timeline ? "<<timeline_out>>"
                             : "<<remove>>");
    }
    if (state.data.partitioning)
      call.note(
          "a partitioned graph is not simulated, so the result has no quantiles; <<placement=replicated>> "
          "gives them");
    const std::vector<double> costs = options.costs
                                          ? costs_of(call, state, problem.question, named, *options.costs)
                                          : std::vector<double>();
    const std::optional<Grouping> grouping = grouping_of(call, state, options.groups);

    problem.method.runs = options.runs.value_or(kMostRunsToPrecision);
    // Each node's own chances need all the runs.
    if (!options.runs && (options.precision || !options.adoption))
      problem.method.precision = options.precision.value_or(kUsualPrecision);
    InnerRuns runs(problem);
    const std::vector<ScenarioProblem> scenarios = options.scenarios.empty()
                                                       ? std::vector<ScenarioProblem>()
                                                       : with_as_many(seeds.size(), problem, setting);
    const std::vector<Part> parts = scenario_parts(runs, scenarios);
    Evaluation evaluation = evaluation_of(
        problem, seeds,
        {options.adoption, options.timeline, grouping ? &*grouping : nullptr, removed.members()});
    if (!scenarios.empty()) evaluate_scenarios(problem, scenarios, parts, seeds, evaluation);
    if (options.precision && !is_precise(problem, !seeds.empty() || !removed.empty(), evaluation))
      call.note(fmt::format("<<precision>> was not reached in {}; <<runs>> allows more",
                            counted(evaluation.runs, "run")));
    for (NodeId node = 0; node < evaluation.adoption.size(); ++node)
      evaluation.adoption[node].label = state.data.labels[node];
    std::erase_if(evaluation.groups, [](const GroupScore& group) { return group.size == 0; });
    evaluation.seed_value = problem.question.value_of(seeds);
    evaluation.costs = costs;
    for (const double cost : costs) evaluation.cost += cost;
    return evaluation;
  });
}

Comparison compare(const Graph& graph, const CompareOptions& options) {
  return solve<Comparison>(
      graph, options, [&](const GraphState& state, const Setting& setting, Problem& problem) {
        const std::vector<Contender> usual = usual_contenders(problem.question);
        std::vector<SeedList> lists;
        for (const Contender& one : options.contenders.empty() ? usual : options.contenders)
          lists.push_back({name_of(one), given_seeds(state, setting, one, options.k), one.algorithm});
        const bool has_limit = options.k || options.budget;
        const bool picks = has_limit || std::ranges::any_of(lists, [](const SeedList& list) {
                             return list.algorithm.has_value();
                           });
        std::vector<ScenarioProblem> scenarios;
        std::size_t longest = 0;
        for (const SeedList& list : lists) longest = std::max(longest, list.seeds.size());
        if (picks) scenarios = constrain(problem, setting, options, options.k.value_or(SelectOptions().k));
        if (!picks && !options.scenarios.empty()) scenarios = with_as_many(longest, problem, setting);
        const std::optional<Grouping> grouping = grouping_of(problem.call, state, options.groups);
        if (grouping) check_groups(problem, *grouping, false);
        for (const SeedList& list : lists) {
          if (!picks || has_limit || list.seeds.size() <= problem.k()) continue;
          problem.call.warn(fmt::format(
              "'{}' has {}, but the algorithms and the best possible have {}; pass <<k>> to give all as many",
              list.name, counted(list.seeds.size(), "seed"), problem.k()));
        }
        ComparisonAnswer answer =
            compare_with_shares(problem, lists, {options.precision, options.max_samples, picks}, scenarios,
                                grouping ? &*grouping : nullptr);
        explain(problem, answer);
        for (std::size_t i = 0; i < lists.size(); ++i)
          answer.contenders[i].seeds = state.data.labels.of(lists[i].seeds);
        return answer;
      });
}

Samples sample(const Graph& graph, const SampleOptions& options) {
  return solve<Samples>(graph, options, [&](const GraphState&, const Setting&, Problem& problem) {
    if (options.budget) problem.constraint = Constraint::knapsack(problem.question, *options.budget);
    return sample_matrix(problem.for_sampling(), options.n);
  });
}

Report Selection::report(const Graph& graph, const SelectOptions& options) const {
  return report_of(*this, graph, options);
}
Report Evaluation::report(const Graph& graph, const EvaluateOptions& options) const {
  return report_of(*this, graph, options);
}
Report Comparison::report(const Graph& graph, const CompareOptions& options) const {
  return report_of(*this, graph, options);
}

void SelectOptions::check(const Context& context) const {
  run_call(context, [&](const Call& call) {
    tcim::check(*this, options_of(*this));
    if (!checkpoint.empty()) call.cluster.on_root([&] { check_checkpoint_folder(checkpoint); });
  });
}

void EvaluateOptions::check() const { tcim::check(*this, options_of(*this)); }
void CompareOptions::check() const { tcim::check(*this, options_of(*this)); }

void EvaluateOptions::read_seeds(const Graph& graph, const std::filesystem::path& file) {
  const GraphState& state = GraphState::of(graph);
  run_call(state.context, [&](const Call& call) {
    check();
    const NumberedNodes read = share_nodes(state, file, NodeUse::Seeds);
    seeds = state.data.labels.of(read.nodes);
    EarlierResult result{file.string(), read.json};
    call.cluster.broadcast(result.json);
    OptionTable options = options_of(*this);
    inherit(call, {&result, 1}, "", options);
    warn_of_another_graph(call, result, state);
  });
}

}  // namespace tcim
