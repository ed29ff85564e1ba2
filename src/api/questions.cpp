// select, evaluate, compare and sample: from the options to a Problem, and from its answer to the result.
#include "algorithms/algorithms.hpp"
#include "api/documents.hpp"
#include "api/entry.hpp"
#include "api/inheritance.hpp"
#include "api/options/question_options.hpp"
#include "coverage/scoring.hpp"
#include "report/notes.hpp"
#include "sampling/device/device_use.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

// The one way from any command's options to its result. `work` may complete the problem.
template <class Result, class Options>
Result solve(const Graph& graph, const Options& options,
             const std::function<Result(const GraphState&, Problem&)>& work, CallTerms terms = {}) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  terms.memory = options.memory;
  terms.threads = {options.threads, true};
  Result result;
  const auto run = [&](const Call& call) {
    const OptionTable table = options_of(options);
    check(options, table);
    if constexpr (requires { &Result::report; }) require_room_for_parameters(call, table);
    const Question question = question_of(call, state, options);
    Problem problem{call, state.data, question, method_of(SelectOptions())};
    Device choice = Device::Cpu;
    if constexpr (requires { options.device; }) choice = options.device;
    DeviceUse device(problem, choice);
    if constexpr (std::is_same_v<Options, SelectOptions>) problem.method = method_of(options);
    problem.method.seed = options.seed;
    problem.method.device = &device;
    result = work(state, problem);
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
Constraint constraint_of(const Call& call, const Question& question, const Options& options,
                         std::uint64_t k) {
  if (question.candidates() == 0 && (options.candidates || !options.exclude.empty() || options.costs)) {
    refuse("no node is left to pick: all that {} allows are seeds already, or barred; allow more",
           options.candidates ? "<<candidates>>"
           : options.costs    ? "<<costs>>"
                              : "<<exclude>>");
  }
  if (options.budget) {
    const Constraint knapsack = Constraint::knapsack(question, *options.budget);
    if (knapsack.seed_count() == 0)
      refuse("<<budget={}>> is below every cost in <<costs>> of a node that may be picked; raise it",
             *options.budget);
    return knapsack;
  }
  const NodeId most = question.candidates();
  if (k >= most)
    call.warn(
        fmt::format("<<k>> is {} and only {} may be picked, so all are taken", k, counted(most, "node")));
  return Constraint::cardinality(question, static_cast<NodeId>(std::min<std::uint64_t>(k, most)));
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

void warn_of_look_alikes(const Call& call, const Grouping& grouping) {
  std::map<std::string, std::string_view> seen;
  for (const std::string& name : grouping.names) {
    if (const auto [earlier, is_new] = seen.emplace(folded(name), name); !is_new)
      return call.warn(
          fmt::format("<<groups>> has both '{}' and '{}'; if they are one group, spell them alike",
                      earlier->second, name));
  }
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
std::vector<NodeId> given_seeds(const GraphState& graph, const Question& question, const Contender& contender,
                                std::optional<std::uint64_t> k) {
  const std::string role = fmt::format("seeds of '{}'", contender.name);
  const NodeSet all = graph.nodes_named(contender.seeds, role);
  check_apart(all.members(), "the " + role, question.rival, graph.data.labels);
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
  const auto work = [&](const GraphState& state, Problem& problem) {
    problem.constraint = constraint_of(problem.call, problem.question, options, options.k);
    Answer answer = select_seeds(problem);
    explain(problem, answer);
    answer.seeds = state.data.labels.of(answer.picked);
    return answer;
  };
  return solve<Selection>(graph, options, work,
                          {.can_save = !options.checkpoint.empty(), .time_limit = options.time_limit});
}

Evaluation evaluate(const Graph& graph, const EvaluateOptions& options) {
  return solve<Evaluation>(graph, options, [&](const GraphState& state, Problem& problem) {
    const Call& call = problem.call;
    const NodeSet named = state.nodes_named(options.seeds, "seeds");
    check_apart(named.members(), "<<seeds>>", problem.question.rival, state.data.labels);
    std::vector<NodeId> seeds;
    std::ranges::set_difference(named.members(), problem.question.own, std::back_inserter(seeds));
    if (state.data.partitioning && (options.adoption || options.timeline)) {
      refuse(
          "{} needs forward simulation, and so every out-edge on each machine; pass "
          "<<placement=replicated>>, or leave it out",
          options.adoption ? "<<adoption_out>>" : "<<timeline_out>>");
    }
    if (state.data.partitioning)
      call.note(
          "a partitioned graph is not simulated, so the result has no quantiles; <<placement=replicated>> "
          "gives them");
    const std::vector<double> costs = options.costs
                                          ? costs_of(call, state, problem.question, named, *options.costs)
                                          : std::vector<double>();
    const std::optional<Grouping> grouping =
        options.groups ? std::optional(grouping_in(state, *options.groups)) : std::nullopt;
    if (grouping) warn_of_look_alikes(call, *grouping);

    problem.method.runs = options.runs.value_or(kMostRunsToPrecision);
    // Each node's own chances need all the runs.
    if (!options.runs && (options.precision || !options.adoption))
      problem.method.precision = options.precision.value_or(kUsualPrecision);
    const Details details{options.adoption, options.timeline, grouping ? &*grouping : nullptr};
    Evaluation evaluation = state.data.partitioning ? score_in_reverse(problem, seeds, details.grouping)
                                                    : simulate_spread(problem, seeds, details);
    if (options.precision && !is_precise(problem, seeds, evaluation))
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
  return solve<Comparison>(graph, options, [&](const GraphState& state, Problem& problem) {
    const std::vector<Contender> usual = usual_contenders(problem.question);
    std::vector<SeedList> lists;
    for (const Contender& one : options.contenders.empty() ? usual : options.contenders)
      lists.push_back({name_of(one), given_seeds(state, problem.question, one, options.k), one.algorithm});
    const bool has_limit = options.k || options.budget;
    const bool picks = has_limit || std::ranges::any_of(lists, [](const SeedList& list) {
                         return list.algorithm.has_value();
                       });
    if (picks)
      problem.constraint =
          constraint_of(problem.call, problem.question, options, options.k.value_or(SelectOptions().k));
    for (const SeedList& list : lists) {
      if (!picks || has_limit || list.seeds.size() <= problem.k()) continue;
      problem.call.warn(fmt::format(
          "'{}' has {}, but the algorithms and the best possible have {}; pass <<k>> to give all as many",
          list.name, counted(list.seeds.size(), "seed"), problem.k()));
    }
    ComparisonAnswer answer = compare_lists(problem, lists, {options.precision, options.max_samples, picks});
    explain(problem, answer);
    for (std::size_t i = 0; i < lists.size(); ++i)
      answer.contenders[i].seeds = state.data.labels.of(lists[i].seeds);
    return answer;
  });
}

Samples sample(const Graph& graph, const SampleOptions& options) {
  return solve<Samples>(graph, options, [&](const GraphState&, Problem& problem) {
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
