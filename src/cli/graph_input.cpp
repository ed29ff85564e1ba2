#include "cli/graph_input.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "base/stopwatch.hpp"
#include "formats/seeds/seed_file.hpp"
#include "graph/read_options.hpp"
#include "library/graph_state.hpp"

namespace tcim {

std::vector<Option> GraphInput::around(std::vector<Option> own) {
  const std::string formats = fmt::format("{}", fmt::join(kFormatNames, "|"));
  const auto direction = [this](const char* name, bool directed, const char* help) {
    return Option{name, "", help, [this, directed](const std::string&) { reading.directed = directed; },
                  Option::Role::Flag};
  };
  const auto take_header = [this](const std::string& text) {
    reading.header = text == "auto" ? std::nullopt : std::optional(text == "yes");
  };
  const auto take_columns = [this](const std::string& text) {
    reading.columns.clear();
    std::istringstream names(text + ',');
    for (std::string name; std::getline(names, name, ',');) reading.columns.push_back(name);
  };
  own.insert(own.begin(),
             path_option("GRAPH", Option::Role::InputPath, file, "The graph file, or - for standard input")
                 .require());
  own.insert(
      own.end(),
      {direction("--undirected", false, "Each edge goes both ways, whatever the file declares"),
       direction("--directed", true, "Each edge goes one way, whatever the file declares"),
       {"--probability", "P",
        "auto (default), weighted-cascade, column, normalized, trivalency, or one number for all edges",
        [this](const std::string& text) { reading.probability = text; }},
       choice_option(
           "--repeats", "merge|independent",
           [this](const std::string& text) {
             reading.repeats = text == "merge" ? Repeats::Merge : Repeats::Independent;
           },
           "A repeated edge is one edge (default), or a chance of its own"),
       choice_option(
           "--format", formats, [this](const std::string& text) { reading.format = text; },
           "The file's format, if detection fails"),
       choice_option("--header", "auto|yes|no", take_header, "Whether the first row is a header"),
       {"--columns", "SOURCE,TARGET[,VALUE]", "The columns to read, by name or by number from 1",
        take_columns}});
  return own;
}

Graph GraphInput::load(const Context& context, Report& report) const {
  const Stopwatch clock;
  Graph graph = Graph::read(file, reading, context);
  const GraphData& data = GraphState::of(graph).data;
  report.json["graph"] = graph_json(data);
  report.run["input"] = file.string();
  report.run["read"] = {{"format", data.report.format},
                        {"directed", data.report.directed},
                        {"probability", data.report.probability_rule},
                        {"merged_repeats", data.report.merged_repeats},
                        {"dropped_self_loops", data.report.dropped_self_loops}};
  report.run["graph_bytes"] = data.bytes();
  report.run["seconds"]["load"] = clock.seconds();
  return graph;
}

Option model_option(std::shared_ptr<const TieRule>& model) {
  return choice_option(
      "--model", "coicm|distance|wave", [&model](const std::string& name) { model = built_in_model(name); },
      "Who gets a node that both sides reach at once (default coicm: we do)");
}

Option rival_option(std::filesystem::path& file) {
  return path_option("--rival", Option::Role::InputPath, file,
                     "The rival's seeds: labels, one per line, or the JSON of a select");
}

Option seed_option(std::uint64_t& seed) {
  return count_option("--seed", seed, "The random seed (default 1)");
}

void check_seeds(const Context& context, const std::filesystem::path& file) {
  if (!file.empty()) context.cluster->on_root([&] { check_seed_file(file); });
}

LoadedSeeds load_seeds(const Graph& graph, const std::filesystem::path& file) {
  if (file.empty()) return {};
  const GraphState& state = GraphState::of(graph);
  SeedFile seeds;
  state.cluster->on_root([&] { seeds = read_seed_file(file, state.data.labels, state.callbacks); });
  state.cluster->broadcast(seeds.nodes);
  std::sort(seeds.nodes.begin(), seeds.nodes.end());
  LoadedSeeds loaded{{}, std::move(seeds.picked_for)};
  for (const NodeId node : seeds.nodes) loaded.labels.push_back(state.data.labels[node]);
  return loaded;
}

Json graph_json(const GraphData& graph) { return {{"nodes", graph.nodes()}, {"edges", graph.edges()}}; }

}  // namespace tcim
