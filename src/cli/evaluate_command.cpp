#include "base/text.hpp"
#include "cli/csv.hpp"
#include "cli/question_files.hpp"
#include "cli/shared_options.hpp"

namespace tcim {
namespace {

// In parts, as the whole table may be far larger than the graph.
void write_adoption(const std::vector<Adoption>& nodes, OutputFile& file) {
  std::string text = "label,ours,rival\r\n";
  for (const Adoption& node : nodes) {
    text += fmt::format("{},{},{}\r\n", csv_field(node.label), node.ours, node.rival);
    if (text.size() > 1 << 20) file.write(std::exchange(text, {}));
  }
  file.write(text);
}

std::string timeline_csv(const std::vector<Moment>& timeline) {
  std::string text = "time,ours,rival\r\n";
  for (const Moment& moment : timeline)
    text += fmt::format("{},{},{}\r\n", moment.time, moment.ours, moment.rival);
  return text;
}

class EvaluateCommand : public Command {
  CommandSpec describe() override {
    return {
        "evaluate", "Score a seed set by forward simulation",
        "  tcim evaluate graph.txt --seeds ours.txt --rival theirs.txt\n"
        "  tcim evaluate graph.txt --seeds result.json --model wave --adoption-out nodes.csv\n",
        input_.around(std::vector{path_option("--seeds", Option::Role::InputPath, seeds_file_,
                                              "Our seeds: labels, one per line, or the JSON of a select")
                                      .require()} +
                      question_.options(options_) +
                      std::vector{
                          count_option("--runs", options_.runs, "How many simulations (default 50000)"),
                          seed_option(options_.seed),
                          input_.placement_option(),
                          path_option("--adoption-out", Option::Role::OutputFile, adoption_file_,
                                      "Write each node's chance of ending up ours or the rival's, as CSV"),
                          path_option("--timeline-out", Option::Role::OutputFile, timeline_file_,
                                      "Write both sides' expected spread by time, as CSV"),
                      })};
  }

  Outcome run(const Context& context, const GivenOptions& /*given*/, bool speaks) override {
    options_.memory = input_.reading.memory;
    options_.check();
    check_seed_file(context, seeds_file_);
    question_.check(context, options_);
    const Graph graph = Graph::read(input_.file, input_.reading, context);
    question_.read(graph, options_);
    options_.read_seeds(graph, seeds_file_);
    options_.adoption = !adoption_file_.empty();
    options_.timeline = !timeline_file_.empty();
    Evaluation result = evaluate(graph, options_);
    if (!speaks) return {};
    Outcome outcome{result.report(graph, options_)};
    if (options_.timeline) outcome.add_file(timeline_file_, timeline_csv(result.timeline));
    if (options_.adoption) {
      outcome.files.emplace_back(adoption_file_, [nodes = std::move(result.adoption)](OutputFile& file) {
        write_adoption(nodes, file);
      });
    }
    return outcome;
  }

  GraphInput input_;
  std::filesystem::path seeds_file_;
  QuestionFiles question_;
  std::filesystem::path adoption_file_;
  std::filesystem::path timeline_file_;
  EvaluateOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_evaluate_command() { return std::make_unique<EvaluateCommand>(); }

}  // namespace tcim
