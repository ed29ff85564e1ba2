#include "tcim/evaluate.hpp"

#include <cmath>

#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "evaluation/reverse_evaluator.hpp"
#include "formats/bytes/words.hpp"
#include "library/entry.hpp"
#include "library/load_graph.hpp"
#include "library/report_builder.hpp"
#include "library/terms.hpp"
#include "models/built_in.hpp"
#include "simulation/shares.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

// Scoring seeds in another setting may be meant, but more often an option was forgotten.
void note_differences(const Call& call, const std::string& file, const PickedFor& picked,
                      const GraphState& graph, const EvaluateOptions& options) {
  const auto note = [&](const std::string& then, std::string_view remedy) {
    call.warn(fmt::format("the seeds in {} were picked {}; to score them likewise, {}", file, then, remedy));
  };
  if (picked.nodes != graph.data.nodes() || picked.edges != graph.data.edges()) {
    note(fmt::format("on {} and {}, not {} and {}", counted(picked.nodes, "node"),
                     counted(picked.edges, "directed edge"), with_commas(graph.data.nodes()),
                     with_commas(graph.data.edges())),
         "read the same graph with the same options, such as <<directed=false>>");
  }
  if (picked.probability_rule != graph.data.report.probability_rule)
    note("with other probabilities",
         fmt::format("pass <<probability={}>>", excerpt(picked.probability_rule)));
  if (picked.blocks && options.objective != Objective::Block)
    note("to block the rival", "pass <<objective=block>>");
  if (picked.has_own && options.own.empty()) note("beside own seeds", "pass those to <<own>>");
  if (picked.has_values && !options.values) note("for the nodes' values", "pass those to <<values>>");
  if (picked.has_lengths && !graph.data.length_scale.exists())
    note("with the edges' lengths", "pass <<lengths>>");
  if (picked.deadline && picked.deadline != options.deadline)
    note("for a deadline", fmt::format("pass <<deadline={}>>", *picked.deadline));
  if (picked.head_start > 0 && picked.head_start != options.head_start)
    note("against a head start", fmt::format("pass <<head_start={}>>", picked.head_start));
  if (picked.by_threshold && options.diffusion != Diffusion::Threshold)
    note("under linear threshold", "pass <<diffusion=threshold>>");
  if (picked.rival != graph.in_order(options.rival, "rival")) {
    note(picked.rival.empty()    ? "with no rival"
         : options.rival.empty() ? "against a rival"
                                 : "against another rival",
         picked.rival.empty() ? "leave out <<rival>>" : "pass that rival to <<rival>>");
  } else if (!picked.rival.empty() && picked.model != options.model->name()) {
    note("under another model", fmt::format("pass <<model={}>>", excerpt(picked.model)));
  }
}

std::string line_about(std::string_view what, double amount, const EvaluateOptions& options,
                       std::size_t seeds, double standard_error) {
  const std::string error = std::isnan(standard_error) ? "one run gives no standard error"
                                                       : fmt::format("standard error {:.2g}", standard_error);
  return fmt::format("{:<15} {:.2f} {} from {} ({})\n", std::string(what) + ':', amount,
                     options.values ? "in value" : "nodes", counted(seeds, "seed"), error);
}

}  // namespace

void EvaluateOptions::check() const {
  if (!model) refuse("no model is given; use built_in_model with coicm, distance, wave or rival-wins");
  if (!is_built_in(*model)) {
    refuse(
        "the model {} cannot be simulated forwards; use built_in_model with coicm, distance, wave or "
        "rival-wins",
        model->name());
  }
  check_runs(runs);
  check_times(deadline, head_start, *model);
}

void EvaluateOptions::read_seeds(const Graph& graph, const std::filesystem::path& file) {
  const GraphState& state = GraphState::of(graph);
  run_call(state.context, [&](const Call& call) {
    check();
    const SeedFile read = share_seed_file(call, file, state.data.labels);
    seeds = state.data.labels.of(read.nodes);
    if (read.picked_for) note_differences(call, file, *read.picked_for, state, *this);
  });
}

Evaluation evaluate(const Graph& graph, const EvaluateOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Evaluation evaluation;
  run_call(state.context,
           [&](const Call& call) {
             options.check();
             const NodeSet named = state.nodes_named(options.seeds, "seeds");
             const Question question = question_of(call, state, options);
             check_apart(named.members(), "<<seeds>>", question.rival, state.data.labels);
             std::vector<NodeId> seeds;
             std::ranges::set_difference(named.members(), question.own, std::back_inserter(seeds));
             if (state.data.partitioning && (options.adoption || options.timeline)) {
               refuse(
                   "{} needs forward simulation, and so every out-edge on each machine; pass "
                   "<<placement=replicated>>, or leave it out",
                   options.adoption ? "<<adoption_out>>" : "<<timeline_out>>");
             }
             evaluation = (state.data.partitioning ? score_in_reverse : simulate_spread)(
                 call, state.data, question, seeds, options);
             complete_effort(call.cluster, clock.seconds(), evaluation.effort);
           },
           {options.memory});
  return evaluation;
}

Report Evaluation::report(const Graph& graph, const EvaluateOptions& options) const {
  const GraphState& state = GraphState::of(graph);
  const std::vector<std::string> seeds = state.in_order(options.seeds, "seeds");
  const std::vector<std::string> rival = state.in_order(options.rival, "rival");
  ReportBuilder builder = ReportBuilder::about(state);
  builder.json["parameters"] = {{"model", options.model->name()},
                                {"runs", options.runs},
                                {"seed", options.seed},
                                {"seeds", seeds},
                                {"rival", rival}};
  describe_terms(state, options, builder.json["parameters"]);
  if (samples) builder.json["parameters"].update({{"method", "reverse-samples"}, {"samples", *samples}});
  const ObjectiveRule& objective = *find_objective(options.objective);
  builder.json["gain"] = gain;
  builder.json["gain_standard_error"] = gain_standard_error;
  for (const auto& [name, amount] : objective.fields_of(*this)) builder.json[name] = amount;
  builder.json["spread"] = spread;
  builder.json["standard_error"] = standard_error;
  builder.json["rival_spread"] = rival_spread;
  builder.json["rival_standard_error"] = rival_standard_error;
  builder.json["runs"] = options.runs;
  builder.run["seconds"]["simulate"] = effort.total_seconds;

  std::vector<std::string> ours = options.own;
  ours.insert(ours.end(), seeds.begin(), seeds.end());
  const std::size_t all = state.nodes_named(ours, "seeds").size();
  builder.text = line_about("Our spread", spread, options, all, standard_error);
  if (!rival.empty())
    builder.text += line_about("Rival's spread", rival_spread, options, rival.size(), rival_standard_error);
  // Otherwise the gain is the spread itself.
  if (options.objective != Objective::Spread || !options.own.empty()) {
    builder.text += line_about(objective.words.gain, gain, options,
                               all - state.nodes_named(options.own, "own seeds").size(), gain_standard_error);
  }
  builder.text += fmt::format(
      "Mean of {} under the {} model{}, on a graph of {}.\n",
      samples ? counted(*samples, "reverse sample") : counted(options.runs, "simulation"),
      options.model->name(), timing_in_words(builder.json["parameters"]), counted(graph.nodes(), "node"));
  return builder.finish(state.context, effort);
}

}  // namespace tcim
