#include "base/text.hpp"
#include "cli/checkpoint_report.hpp"
#include "cli/graph_input.hpp"
#include "formats/graphs/read_graph.hpp"
#include "graph/graph_summary.hpp"
#include "library/graph_state.hpp"

namespace tcim {
namespace {

void describe_degrees(const char* side, const GraphSummary::Degrees& degrees, const GraphData& graph,
                      Report& report) {
  const double mean = static_cast<double>(graph.edges()) / graph.nodes();
  const std::string busiest = graph.labels[degrees.busiest];
  report.json[fmt::format("{}_degree", side)] = {{"min", degrees.least},
                                                 {"median", degrees.median},
                                                 {"mean", mean},
                                                 {"max", degrees.most},
                                                 {"max_at", busiest}};
  report.text += fmt::format("{:<13}{} to {} (at '{}'), median {}, mean {:.2f}\n",
                             fmt::format("{}-degree", side), with_commas(degrees.least),
                             with_commas(degrees.most), busiest, with_commas(degrees.median), mean);
}

void describe_graph(const GraphData& graph, Report& report) {
  const GraphSummary summary(graph);
  const ReadReport& read = graph.report;
  const std::string fingerprint = fmt::format("{:016x}", graph.fingerprint());
  report.json["fingerprint"] = fingerprint;
  report.json["isolated_nodes"] = summary.isolated_nodes;
  report.json["probability"] = {{"min", summary.least_probability},
                                {"mean", summary.mean_probability},
                                {"max", summary.most_probability}};
  report.text =
      fmt::format("format       {}, {}\n", read.format, read.directed ? "directed" : "undirected") +
      fmt::format("nodes        {}, of which {} isolated\n", with_commas(graph.nodes()),
                  with_commas(summary.isolated_nodes)) +
      fmt::format("edges        {} directed, after merging {} and dropping {}\n", with_commas(graph.edges()),
                  counted(read.merged_repeats, "repeat"), counted(read.dropped_self_loops, "self-loop"));
  describe_degrees("in", summary.in, graph, report);
  describe_degrees("out", summary.out, graph, report);
  report.text +=
      fmt::format("probability  {}: {:.4g} to {:.4g}, mean {:.4g}\nmemory       {}\nfingerprint  {}\n",
                  read.probability_rule, summary.least_probability, summary.most_probability,
                  summary.mean_probability, in_bytes(static_cast<double>(graph.bytes())), fingerprint);
}

bool is_checkpoint(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored) && !graph_in_folder(path);
}

class InfoCommand : public Command {
  CommandSpec describe() override {
    std::vector<Option> options = input_.around({});
    options.front().help = "The graph file, - for standard input, or a checkpoint folder";
    return {"info", "Say what a graph or a checkpoint holds",
            "  tcim info people.csv --undirected\n  tcim info saved", options};
  }

  Report run(const Context& context, const GivenOptions&) override {
    Report report;
    context.cluster->on_root([&] {
      if (is_checkpoint(input_.file)) {
        report = describe_checkpoint(input_.file, context.callbacks);
      } else {
        describe_graph(GraphState::of(input_.load({context.callbacks, nullptr}, report)).data, report);
      }
    });
    return report;
  }

  GraphInput input_;
};

}  // namespace

std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace tcim
