#pragma once

#include <span>
#include <vector>

#include "base/ranked_bits.hpp"
#include "graph/labels.hpp"

namespace tcim {

// A small set of nodes: a bitmap that stays in cache, and their list. contains(graph_nodes()) is allowed, and
// is false.
class NodeSet : public RankedBits {
 public:
  // `nodes` may come in any order, and repeat.
  NodeSet(NodeId graph_nodes, std::span<const NodeId> nodes)
      : RankedBits(graph_nodes,
                   [nodes](const auto& add) {
                     for (const NodeId node : nodes) add(node);
                   }),
        graph_nodes_(graph_nodes),
        members_(size()) {
    for (const NodeId node : nodes) members_[place_of(node)] = node;
  }

  NodeSet with(std::span<const NodeId> more) const {
    std::vector<NodeId> all(members_.begin(), members_.end());
    all.insert(all.end(), more.begin(), more.end());
    return {graph_nodes_, all};
  }

  NodeId graph_nodes() const { return graph_nodes_; }

  // In rising order, so that members()[place_of(node)] is the node.
  std::span<const NodeId> members() const { return members_; }

 private:
  NodeId graph_nodes_;
  Buffer<NodeId> members_;
};

}  // namespace tcim
