// What the commands that read a graph have in common.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "formats/seeds/seed_json.hpp"
#include "graph/graph_data.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

struct GraphInput {
  std::filesystem::path file;
  ReadOptions reading;

  // Puts GRAPH before `own` options, and the options for reading it after them.
  std::vector<Option> around(std::vector<Option> own);

  // Reads the graph, and fills in the report's `graph`, `run.input`, `run.read` and `run.seconds.load`.
  Graph load(const Context& context, Report& report) const;
};

Option model_option(std::shared_ptr<const TieRule>& model);
Option rival_option(std::filesystem::path& file);
Option seed_option(std::uint64_t& seed);

// Refuses a missing seed file before the graph is loaded. An empty path names no file.
void check_seeds(const Context& context, const std::filesystem::path& file);

struct LoadedSeeds {
  std::vector<std::string> labels;      // on every rank, in label order
  std::optional<PickedFor> picked_for;  // on rank 0
};

// An empty path gives no seeds.
LoadedSeeds load_seeds(const Graph& graph, const std::filesystem::path& file);

// The `graph` object of the JSON.
Json graph_json(const GraphData& graph);

}  // namespace tcim
