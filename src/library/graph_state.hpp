#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "graph/node_set.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// What stands behind the public Graph.
struct GraphState {
  Context context;  // with a cluster; first, so that it outlives the graph's shared window
  GraphData data = {};
  std::string input = {};  // the file, if there was one
  double load_seconds = 0;
  std::string node_column = {};

  static const GraphState& of(const Graph& graph) { return *graph.state_; }

  // The nodes with these labels. `role` names the list in an error: "rival", "seeds".
  NodeId node_named(const std::string& label, std::string_view role) const;
  NodeSet nodes_named(std::span<const std::string> labels, std::string_view role) const;
};

}  // namespace tcim
