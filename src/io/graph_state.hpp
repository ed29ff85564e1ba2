#pragma once

#include "base/text.hpp"
#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "graph/node_set.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// What stands behind the public Graph.
struct GraphState {
  Context context;  // with a cluster; first, so that it outlives the graph's shared window
  GraphData data = {};
  std::string input = {};             // the file, if there was one
  std::filesystem::path source = {};  // the same from the root, as the working folder may change
  ReadOptions reading = {};
  std::string file_mark = {};  // tells the file from others
  double load_seconds = 0;
  double parallel_load_seconds = 0;
  std::string node_column = {};

  static const GraphState& of(const Graph& graph) { return *graph.state_; }
  static Graph as_graph(std::shared_ptr<const GraphState> state) { return Graph(std::move(state)); }

  // Whether nobody gave or chose the probabilities.
  bool assumes_probabilities() const {
    return lower_case(reading.probability) == "auto" && data.report.probability_rule == "weighted-cascade";
  }

  // The nodes with these labels. `role` names the list in an error: "rival", "seeds".
  NodeId node_named(const std::string& label, std::string_view role) const;
  NodeSet nodes_named(std::span<const std::string> labels, std::string_view role) const;
};

}  // namespace tcim
