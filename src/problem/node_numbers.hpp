#pragma once

#include "base/checksum.hpp"
#include "graph/node_set.hpp"

namespace tcim {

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
