#include "tcim/evaluate.hpp"

#include <cmath>

#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "formats/bytes/words.hpp"
#include "library/draft.hpp"
#include "library/entry.hpp"
#include "library/load_graph.hpp"
#include "models/built_in.hpp"
#include "simulation/shares.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

void check_apart(const NodeSet& seeds, const NodeSet& rival, const Labels& labels) {
  std::vector<NodeId> both(seeds.members().begin(), seeds.members().end());
  std::erase_if(both, [&](NodeId node) { return !rival.contains(node); });
  if (both.empty()) return;
  const std::string others =
      both.size() > 1 ? fmt::format(" (and {})", counted(both.size() - 1, "other")) : "";
  refuse(
      "node '{}'{} is in both <<seeds>> and <<rival>>; a node can seed one side only, so remove it from one",
      labels[both.front()], others);
}

// Scoring seeds in another setting may be meant, but more often an option was forgotten.
void note_differences(const Call& call, const std::string& file, const PickedFor& picked,
                      const GraphState& graph, const EvaluateOptions& options) {
  const auto note = [&](const std::string& then, std::string_view remedy) {
    call.note(fmt::format("the seeds in {} were picked {}; to score them likewise, {}", file, then, remedy));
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
  if (picked.rival != graph.in_order(options.rival, "rival")) {
    note(picked.rival.empty()    ? "with no rival"
         : options.rival.empty() ? "against a rival"
                                 : "against another rival",
         picked.rival.empty() ? "leave out <<rival>>" : "pass that rival to <<rival>>");
  } else if (!picked.rival.empty() && picked.model != options.model->name()) {
    note("under another model", fmt::format("pass <<model={}>>", excerpt(picked.model)));
  }
}

std::string side_line(std::string_view whose, std::size_t seeds, double spread, double standard_error) {
  const std::string error = std::isnan(standard_error) ? "one run gives no standard error"
                                                       : fmt::format("standard error {:.2g}", standard_error);
  return fmt::format("{} {:.2f} nodes from {} ({})\n", whose, spread, counted(seeds, "seed"), error);
}

}  // namespace

void EvaluateOptions::check() const {
  if (!model) refuse("no model is given; use built_in_model with coicm, distance or wave");
  if (!is_built_in(*model)) {
    refuse("the model {} cannot be simulated forwards; use built_in_model with coicm, distance or wave",
           model->name());
  }
  check_runs(runs);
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
             const NodeSet seeds = state.nodes_named(options.seeds, "seeds");
             const Question question(state.nodes_named(options.rival, "rival"), *options.model);
             check_apart(seeds, question.rival, state.data.labels);
             evaluation = simulate_spread(call, state.data, question, seeds.members(), options);
             complete_effort(call.cluster, clock.seconds(), evaluation.effort);
           },
           {options.memory});
  return evaluation;
}

Report Evaluation::report(const Graph& graph, const EvaluateOptions& options) const {
  const GraphState& state = GraphState::of(graph);
  const std::vector<std::string> seeds = state.in_order(options.seeds, "seeds");
  const std::vector<std::string> rival = state.in_order(options.rival, "rival");
  Draft draft = Draft::about(state);
  draft.json["parameters"] = {{"model", options.model->name()},
                              {"runs", options.runs},
                              {"seed", options.seed},
                              {"seeds", seeds},
                              {"rival", rival}};
  draft.json["spread"] = spread;
  draft.json["standard_error"] = standard_error;
  draft.json["rival_spread"] = rival_spread;
  draft.json["rival_standard_error"] = rival_standard_error;
  draft.json["runs"] = options.runs;
  draft.run["seconds"]["simulate"] = effort.total_seconds;

  draft.text = side_line("Our spread:    ", seeds.size(), spread, standard_error);
  if (!rival.empty())
    draft.text += side_line("Rival's spread:", rival.size(), rival_spread, rival_standard_error);
  draft.text +=
      fmt::format("Mean of {} under the {} model, on a graph of {}.\n", counted(options.runs, "simulation"),
                  options.model->name(), counted(graph.nodes(), "node"));
  return draft.finish(state.context, effort);
}

}  // namespace tcim
