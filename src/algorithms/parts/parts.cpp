// Makes the parts, and the ordinary runs that they need.
#include "algorithms/parts/parts.hpp"

#include "problem/seed_values.hpp"

namespace tcim {
namespace {

const Question* question_to_sample(const Question& asked) {
  const Question whole = asked.for_scoring(asked.objective.id);
  // What is capped must be known to end up on its own side.
  const bool is_known = asked.safe_own().size() == asked.own.size() && !asked.timing.starts_too_late();
  const std::optional<SplitValues> split = is_known ? split_values_of_seeds(asked) : std::nullopt;
  return new Question(split ? whole.with_values(split->capped) : whole.for_scoring(asked.objective.id));
}

}  // namespace

InnerRuns::InnerRuns(const Problem& problem) : whole(problem), call_(problem.call) {
  call_.callbacks.note = [](const std::string&) {};
  if (!problem.method.may_time_out()) return;
  call_.callbacks.should_stop = [this] { return call_.has_answer && clock_.seconds() >= deadline_; };
}

Problem InnerRuns::adopt(const Problem& problem, std::string_view role) const {
  Problem inner{call_, problem.graph, problem.question, whole.method, problem.constraint, whole.memory};
  if (role.empty() || whole.method.checkpoint.empty()) return inner;
  const QuestionIdentity& asked = problem.question.identity;
  Checksum name;
  name.add_array(role)
      .add_number(problem.graph.fingerprint())
      .add_number(asked.fingerprint())
      .add_array(asked.model);
  inner.method.checkpoint /= part_folder_name(name.value());
  return inner;
}

void InnerRuns::allow_until(double share_of_time) {
  call_.has_answer = false;
  deadline_ = share_of_time * whole.method.time_limit.value_or(0);
}

Answer InnerRuns::select(Problem problem, double share_of_time) {
  problem.method.algorithm = Algorithm::Tcim;
  problem.method.gap = kUsualGap;
  problem.method.measures_gains = false;
  allow_until(share_of_time);
  Answer answer = select_seeds(problem);
  call_.has_answer = false;
  summary.effort.resumed_samples += answer.effort.resumed_samples;
  summary.effort.ran_out_of_memory |= answer.effort.ran_out_of_memory;
  summary.ran_out_of_time |= answer.effort.max_samples_to_repeat > 0 && !answer.effort.ran_out_of_memory;
  return answer;
}

Part::Part(std::string called, const Problem& asked)
    : name(std::move(called)),
      question(question_to_sample(asked.question)),
      problem(asked.asking(*question)),
      value(asked.question.total_value()),
      rival_value(asked.question.rival_value()),
      capped_off(asked.question.value_of(question->own) - question->value_of(question->own)) {}

double Part::held(const SampleTotals& totals) const {
  return question->objective.counts_every_sample() ? totals.won + capped_off
                                                   : value - rival_value - totals.unwon;
}

void for_each_group(const Problem& drawable, const Grouping& grouping,
                    const std::function<void(Part)>& visit) {
  const Question scoring = drawable.question.for_scoring(drawable.question.objective.id);
  std::vector<Seeds> members(grouping.names.size());
  for (NodeId node = 0; node < grouping.group_of.size(); ++node)
    members[grouping.group_of[node]].push_back(node);
  for (std::size_t group = 1; group < members.size(); ++group) {
    Seeds& nodes = members[group];
    const std::size_t size = nodes.size();
    std::erase_if(nodes, [&](NodeId node) { return scoring.value_of({&node, 1}) == 0; });
    if (nodes.empty()) continue;
    std::vector<double> values;
    for (const NodeId node : nodes) values.push_back(scoring.value_of({&node, 1}));
    const Question asked = scoring.with_values({drawable.graph.nodes(), nodes, values});
    Part part(grouping.names[group], drawable.asking(asked));
    // A gain is too small to measure only if it is so both for the graph and for the group.
    part.problem.method.absolute_gap =
        drawable.method.absolute_gap.value_or(std::min(drawable.absolute_gap(), 1e-4 * part.value));
    part.size = size;
    visit(std::move(part));
  }
}

std::vector<Part> scenario_parts(InnerRuns& runs, std::span<const ScenarioProblem> scenarios) {
  const auto require_gain = [](const ScenarioProblem& scenario, bool gains) {
    if (!gains)
      refuse("no seeds can gain anything in the scenario '{}', so it has no share; leave it out",
             scenario.name);
  };
  for (const ScenarioProblem& scenario : scenarios) require_gain(scenario, can_gain(scenario.problem));
  std::vector<Part> parts;
  // The scenarios that have the graph's own probabilities share any tables for them.
  std::optional<GraphData> per_edge;
  for (const auto& scenario : scenarios) {
    Problem alone = runs.adopt(scenario.problem, parts.empty() ? "" : "reference");
    const bool is_per_edge = alone.graph.kind == ProbabilityKind::PerEdge;
    alone.graph = alone.question.diffusion.prepare_for_sampling(
        alone.call, is_per_edge ? per_edge.value_or(alone.graph) : alone.graph);
    if (is_per_edge) per_edge = alone.graph;
    const Answer best =
        runs.select(alone, static_cast<double>(parts.size() + 1) / static_cast<double>(3 * scenarios.size()));
    if (best.gain == 0 && (best.verdict == Verdict::OutOfSamples || best.effort.max_samples_to_repeat > 0))
      refuse(
          "no sample showed any gain in the scenario '{}' before a limit ended them; allow more, or leave it "
          "out",
          scenario.name);
    require_gain(scenario, best.gain > 0);
    alone.constraint = runs.whole.constraint;
    parts.emplace_back(scenario.name, alone).reference = best.picked;
  }
  return parts;
}

}  // namespace tcim
