#pragma once

#include "base/checksum.hpp"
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

// A number for each of some nodes, such as its value; 0 for the others.
class NodeNumbers {
 public:
  // `nodes` are distinct, in any order.
  NodeNumbers(NodeId graph_nodes, std::span<const NodeId> nodes, std::span<const double> numbers)
      : nodes_(graph_nodes, nodes), numbers_(nodes.size()) {
    for (std::size_t i = 0; i < nodes.size(); ++i) numbers_[nodes_.place_of(nodes[i])] = numbers[i];
  }

  NodeNumbers copy() const { return {nodes_.graph_nodes(), nodes(), numbers_}; }

  bool has(NodeId node) const { return nodes_.contains(node); }
  double of(NodeId node) const { return nodes_.contains(node) ? numbers_[nodes_.place_of(node)] : 0; }

  // Both in the order of the nodes.
  std::span<const NodeId> nodes() const { return nodes_.members(); }
  std::span<const double> numbers() const { return numbers_; }

  std::uint64_t checksum() const { return Checksum().add_array(nodes()).add_array(numbers_).value(); }

 private:
  NodeSet nodes_;
  Buffer<double> numbers_;
};

}  // namespace tcim
