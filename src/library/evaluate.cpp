#include "tcim/evaluate.hpp"

#include <cmath>

#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "evaluation/reverse_evaluator.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/load_graph.hpp"
#include "library/parameters.hpp"
#include "library/terms.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

std::string line_about(std::string_view what, double amount, const EvaluateOptions& options,
                       std::size_t seeds, double standard_error) {
  const std::string error = std::isnan(standard_error) ? "one run gives no standard error"
                                                       : fmt::format("standard error {:.2g}", standard_error);
  return fmt::format("{:<15} {:.2f} {} from {} ({})\n", std::string(what) + ':', amount,
                     options.values ? "in value" : "nodes", counted(seeds, "seed"), error);
}

}  // namespace

void EvaluateOptions::check() const { check_values(*this); }

void EvaluateOptions::read_seeds(const Graph& graph, const std::filesystem::path& file) {
  const GraphState& state = GraphState::of(graph);
  run_call(state.context, [&](const Call& call) {
    check();
    const SeedFile read = share_seed_file(call, file, state);
    seeds = state.data.labels.of(read.nodes);
    if (!read.json.empty()) warn_of_differences(call, file.string(), read.json, state, *this);
  });
}

Evaluation evaluate(const Graph& graph, const EvaluateOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Evaluation evaluation;
  run_call(state.context,
           [&](const Call& call) {
             options.check();
             require_room_for_parameters(call, options_of(options));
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
           {options.memory, {{options.threads, true}}});
  return evaluation;
}

Report Evaluation::report(const Graph& graph, const EvaluateOptions& options) const {
  const GraphState& state = GraphState::of(graph);
  ReportBuilder builder = ReportBuilder::about(state);
  add_parameters(state, options_of(options), builder);
  const std::size_t rivals = builder.size_of_list("rival");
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

  const NodeSet own = state.nodes_named(options.own, "own seeds");
  const std::size_t all = own.with(state.nodes_named(options.seeds, "seeds").members()).size();
  builder.text = line_about("Our spread", spread, options, all, standard_error);
  if (rivals > 0)
    builder.text += line_about("Rival's spread", rival_spread, options, rivals, rival_standard_error);
  // Otherwise the gain is the spread itself.
  if (options.objective != Objective::Spread || !options.own.empty()) {
    builder.text += line_about(objective.words.gain, gain, options, all - own.size(), gain_standard_error);
  }
  builder.text += fmt::format(
      "Mean of {} under the {} model{}, on a graph of {}.\n",
      samples ? counted(*samples, "reverse sample") : counted(options.runs, "simulation"),
      options.model->name(), timing_in_words(options.diffusion, options.head_start, options.deadline),
      counted(graph.nodes(), "node"));
  return builder.finish(state.context, effort);
}

}  // namespace tcim
