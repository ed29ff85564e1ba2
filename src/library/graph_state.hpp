#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// What stands behind the public Graph.
struct GraphState {
  std::shared_ptr<Cluster> cluster;  // first, so that it outlives the graph's shared window
  Callbacks callbacks;
  GraphData data;

  static const GraphState& of(const Graph& graph) { return *graph.state_; }

  Call call() const { return {*cluster, callbacks}; }

  // The nodes with these labels, sorted and distinct. `role` names the list in an error: "rival", "seeds".
  std::vector<NodeId> nodes_named(std::span<const std::string> labels, std::string_view role) const;
};

}  // namespace tcim
