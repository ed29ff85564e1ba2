#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/labels.hpp"

namespace tcim {

// A few nodes of a large graph, as a bitmap that stays in cache.
class NodeSet {
 public:
  // `members` are sorted and distinct.
  NodeSet(NodeId graph_nodes, std::vector<NodeId> members)
      : graph_nodes_(graph_nodes),
        members_(std::move(members)),
        bits_(graph_nodes / 64 + 1),
        members_before_(bits_.size()) {
    for (std::uint32_t place = size(); place-- > 0;) {
      const NodeId node = members_[place];
      bits_[node / 64] |= std::uint64_t{1} << node % 64;
      members_before_[node / 64] = place;
    }
  }

  NodeId graph_nodes() const { return graph_nodes_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(members_.size()); }
  bool empty() const { return members_.empty(); }
  std::span<const NodeId> members() const { return members_; }

  // `node` may be graph_nodes() itself, which is in no set.
  std::uint64_t bit(NodeId node) const { return bits_[node / 64] >> node % 64 & 1; }
  bool contains(NodeId node) const { return bit(node) != 0; }

  // Where a member stands in members().
  std::uint32_t place_of(NodeId node) const {
    return members_before_[node / 64] +
           std::popcount(bits_[node / 64] & ((std::uint64_t{1} << node % 64) - 1));
  }

 private:
  NodeId graph_nodes_;
  std::vector<NodeId> members_;
  std::vector<std::uint64_t> bits_;
  std::vector<std::uint32_t> members_before_;
};

}  // namespace tcim
