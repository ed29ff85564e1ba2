#include <cmath>

#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/csv.hpp"
#include "cli/graph_input.hpp"
#include "formats/bytes/words.hpp"
#include "library/graph_state.hpp"
#include "simulation/shares.hpp"
#include "tcim/evaluate.hpp"

namespace tcim {
namespace {

std::string adoption_csv(const std::vector<Adoption>& nodes) {
  std::string text = "label,ours,rival\r\n";
  for (const Adoption& node : nodes) {
    text += fmt::format("{},{},{}\r\n", csv_field(node.label), node.ours, node.rival);
  }
  return text;
}

std::string side_line(std::string_view whose, std::size_t seeds, double spread, double standard_error) {
  const std::string error = std::isnan(standard_error) ? "one run gives no standard error"
                                                       : fmt::format("standard error {:.2g}", standard_error);
  return fmt::format("{} {:.2f} nodes from {} ({})\n", whose, spread, counted(seeds, "seed"), error);
}

class EvaluateCommand : public Command {
 public:
  CommandSpec describe() override {
    return {"evaluate", "Score a seed set by forward simulation",
            "  tcim evaluate graph.txt --seeds ours.txt --rival theirs.txt\n"
            "  tcim evaluate graph.txt --seeds result.json --model wave --adoption-out nodes.csv\n",
            input_.around({
                path_option("--seeds", Option::Role::InputPath, seeds_file_,
                            "Our seeds: labels, one per line, or the JSON of a select")
                    .require(),
                rival_option(rival_file_),
                model_option(options_.model),
                count_option("--runs", options_.runs, "How many simulations (default 50000)"),
                seed_option(options_.seed),
                path_option("--adoption-out", Option::Role::OutputFile, adoption_file_,
                            "Write each node's chance of ending up ours or the rival's, as CSV"),
            })};
  }

  Report run(const Context& context, const GivenOptions& /*given*/) override {
    check_runs(options_.runs);
    check_seeds(context, seeds_file_);
    check_seeds(context, rival_file_);
    Report report;
    const Graph graph = input_.load(context, report);
    const LoadedSeeds seeds = load_seeds(graph, seeds_file_);
    options_.seeds = seeds.labels;
    options_.rival = load_seeds(graph, rival_file_).labels;
    if (seeds.picked_for) note_differences(*seeds.picked_for, graph, context.callbacks);
    options_.adoption = !adoption_file_.empty();

    const Stopwatch clock;
    const Evaluation result = evaluate(graph, options_);
    report.run["seconds"]["simulate"] = clock.seconds();

    report.json["parameters"] = {{"model", options_.model->name()},
                                 {"runs", options_.runs},
                                 {"seed", options_.seed},
                                 {"seeds", options_.seeds},
                                 {"rival", options_.rival}};
    report.json["spread"] = result.spread;
    report.json["standard_error"] = result.standard_error;
    report.json["rival_spread"] = result.rival_spread;
    report.json["rival_standard_error"] = result.rival_standard_error;
    report.json["runs"] = options_.runs;
    report.text = text_of(result, graph);
    if (options_.adoption) report.files.emplace_back(adoption_file_, adoption_csv(result.adoption));
    return report;
  }

 private:
  // Scoring seeds in another setting may be meant, but more often an option was forgotten.
  void note_differences(const PickedFor& picked, const Graph& graph, const Callbacks& callbacks) const {
    const auto note = [&](const std::string& then, std::string_view remedy) {
      callbacks.note(fmt::format("the seeds in {} were picked {}; to score them likewise, {}",
                                 seeds_file_.string(), then, remedy));
    };
    if (picked.nodes != graph.nodes() || picked.edges != graph.edges()) {
      note(fmt::format("on {} and {}, not {} and {}", counted(picked.nodes, "node"),
                       counted(picked.edges, "directed edge"), with_commas(graph.nodes()),
                       with_commas(graph.edges())),
           "read the same graph with the same options, such as --undirected");
    }
    if (picked.probability_rule != GraphState::of(graph).data.report.probability_rule)
      note("with other probabilities", "pass --probability " + excerpt(picked.probability_rule));
    if (picked.rival != options_.rival) {
      note(picked.rival.empty()     ? "with no rival"
           : options_.rival.empty() ? "against a rival"
                                    : "against another rival",
           picked.rival.empty() ? "leave out --rival" : "pass that rival's file to --rival");
    } else if (!picked.rival.empty() && picked.model != options_.model->name()) {
      note("under another model", "pass --model " + excerpt(picked.model));
    }
  }

  std::string text_of(const Evaluation& result, const Graph& graph) const {
    std::string text =
        side_line("Our spread:    ", options_.seeds.size(), result.spread, result.standard_error);
    if (!options_.rival.empty()) {
      text += side_line("Rival's spread:", options_.rival.size(), result.rival_spread,
                        result.rival_standard_error);
    }
    return text + fmt::format("Mean of {} under the {} model, on a graph of {}.\n",
                              counted(options_.runs, "simulation"), options_.model->name(),
                              counted(graph.nodes(), "node"));
  }

  GraphInput input_;
  std::filesystem::path seeds_file_;
  std::filesystem::path rival_file_;
  std::filesystem::path adoption_file_;
  EvaluateOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_evaluate_command() { return std::make_unique<EvaluateCommand>(); }

}  // namespace tcim
