#pragma once

#include "base/ranked_bits.hpp"
#include "cluster/cluster.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

// The in-degrees of some nodes, wherever they are held. All ranks make it together.
class InDegrees {
 public:
  // for_each_node(add) adds the nodes, in any order and with repeats. It is called only for a partitioned
  // graph.
  template <class ForEachNode>
  InDegrees(Cluster& cluster, const GraphData& graph, const ForEachNode& for_each_node) : graph_(graph) {
    if (graph.partitioning) ask(cluster, wanted_.emplace(graph.nodes(), for_each_node));
  }

  std::uint32_t operator[](NodeId node) const {
    return wanted_ ? degrees_[wanted_->place_of(node)] : graph_.in_degree(node);
  }

 private:
  void ask(Cluster& cluster, const RankedBits& wanted);

  const GraphData& graph_;
  std::optional<RankedBits> wanted_;
  Buffer<std::uint32_t> degrees_;
};

}  // namespace tcim
