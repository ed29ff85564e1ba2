// From a command's scenarios to a problem for each. They share the graph's arrays.
#pragma once

#include "algorithms/parts/parts.hpp"
#include "api/options/question_options.hpp"
#include "api/options/scenarios.hpp"
#include "graph/read_options.hpp"

namespace tcim {

// The graph with a scenario's probabilities. Those of single edges would need arrays of their own, in another
// order.
inline GraphState graph_in(const Scenario& scenario, GraphState state) {
  GraphData& graph = state.data;
  const ProbabilityRule rule =
      ProbabilityRule::parse(scenario.probability.empty() ? "auto" : lower_case(scenario.probability));
  if (rule.name == ProbabilityRule::Auto || rule.text() == graph.report.probability_rule) return state;
  if (rule.name != ProbabilityRule::Constant && rule.name != ProbabilityRule::WeightedCascade)
    refuse(
        "the graph must be read with <<probability={}>>; other scenarios can then have a number, or "
        "weighted-cascade",
        rule.text());
  if (graph.report.independent_repeats && graph.report.merged_repeats > 0)
    refuse("the graph no longer holds the repeats that another probability needs; pass <<repeats=merge>>");
  graph.kind =
      rule.name == ProbabilityRule::Constant ? ProbabilityKind::Constant : ProbabilityKind::WeightedCascade;
  graph.constant_probability = static_cast<float>(rule.constant);
  if (graph.stored_fingerprint)
    graph.stored_fingerprint =
        Checksum().add_number(*graph.stored_fingerprint).add_array(rule.text()).value();
  return state;
}

// The graph and the question of a command, and of each of its scenarios. The command's are those of the first
// scenario, except that no node may be picked which is the rival's in any.
class Setting {
 public:
  template <class Options>
  Setting(const Call& call, const GraphState& given, const Options& options) {
    GraphState state = given;  // NOLINT(performance-unnecessary-copy-initialization)
    // A checkpoint knows each part's graph by this, and one pass over the arrays serves them all.
    if constexpr (requires { options.checkpoint; }) {
      if (!options.checkpoint.empty())
        state.data.stored_fingerprint =
            call.cluster.max_of(call.cluster.is_root() ? state.data.fingerprint() : 0);
    }
    if constexpr (requires { options.scenarios; }) {
      if (!options.scenarios.empty()) {
        add_scenarios(call, state, options);
        return;
      }
    }
    graph = state.data;
    question.reset(new Question(question_of(call, state, options)));
  }

  // `constraint_of` gives that of a scenario's question.
  std::vector<ScenarioProblem> problems(
      const Problem& whole, const std::function<Constraint(const Question&)>& constraint_of) const {
    std::vector<ScenarioProblem> all;
    all.reserve(scenarios_.size());
    for (const One& one : scenarios_)
      all.push_back(
          {one.name,
           {whole.call, one.graph, *one.question, whole.method, constraint_of(*one.question), whole.memory}});
    return all;
  }

  // Refuses seeds that are the rival's in any scenario. `option` is the mark of the one that gave them.
  void check_seeds(std::span<const NodeId> seeds, std::string_view option) const {
    for (const One& one : scenarios_)
      in_scenario(one.name, [&] { check_apart(seeds, option, one.question->rival, graph.labels); });
    check_apart(seeds, option, question->rival, graph.labels);
  }

  GraphData graph;
  std::unique_ptr<const Question> question;

 private:
  struct One {
    std::string name;
    GraphData graph;
    std::unique_ptr<const Question> question;
  };

  template <class Options>
  void add_scenarios(const Call& call, const GraphState& state, const Options& options) {
    Call quiet = call;  // What there is to say, the whole question says once.
    quiet.callbacks.note = quiet.callbacks.warning = [](const std::string&) {};
    Options joint = options_in(options.scenarios[0], options);
    for (const std::string& name : names_of(options.scenarios)) {
      const Scenario& scenario = options.scenarios[scenarios_.size()];
      in_scenario(name, [&] {
        const GraphState own = graph_in(scenario, state);
        scenarios_.push_back({name, own.data,
                              std::unique_ptr<const Question>(
                                  new Question(question_of(quiet, own, options_in(scenario, options))))});
      });
      if constexpr (requires { joint.exclude; }) {
        for (const NodeId node : scenarios_.back().question->rival.members()) {
          if (!scenarios_[0].question->rival.contains(node))
            joint.exclude.emplace_back(state.data.labels[node]);
        }
      }
    }
    const GraphState first = graph_in(options.scenarios[0], state);
    graph = first.data;
    question.reset(new Question(question_of(call, first, joint)));
  }

  std::vector<One> scenarios_;
};

}  // namespace tcim
