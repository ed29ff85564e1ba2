// What the commands that write a graph have in common.
#pragma once

#include "cli/command.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

struct GraphOutput {
  std::filesystem::path file;
  std::optional<std::uint64_t> partitions;

  Option file_option(const std::string& help);
  Option partitions_option();

  bool is_hdf5() const;
  void check() const;

  // From this process alone, and says so in the report.
  void write(const GraphData& graph, const Callbacks& callbacks, Report& report) const;
};

}  // namespace tcim
