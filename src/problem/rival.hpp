#pragma once

#include <optional>

#include "base/random.hpp"
#include "problem/node_numbers.hpp"

namespace tcim {

// The nodes that are listed for the rival, none of which we may seed. Some may be only suspected. Such a node
// is a seed in one sample or simulated world, and an ordinary node in another, by a coin of its own.
class Rival : public NodeSet {
 public:
  // The `chances` are below 1, and of listed nodes. All others are certain.
  Rival(NodeSet listed, std::optional<NodeNumbers> chances = {})
      : NodeSet(std::move(listed)), chances_(std::move(chances)) {}

  Rival copy() const { return {with({}), chances_ ? std::optional(chances_->copy()) : std::nullopt}; }

  const std::optional<NodeNumbers>& chances() const { return chances_; }
  double chance_of(NodeId node) const {
    return chances_ && chances_->has(node) ? chances_->of(node) : static_cast<double>(bit(node));
  }
  bool is_certain(NodeId node) const { return contains(node) && (!chances_ || !chances_->has(node)); }

  // The certain seeds, and these.
  NodeSet certain_with(std::span<const NodeId> more) const {
    std::vector<NodeId> all(more.begin(), more.end());
    std::ranges::copy_if(members(), std::back_inserter(all), [&](NodeId node) { return is_certain(node); });
    return {graph_nodes(), all};
  }

  // `key` is that of the sample or the world.
  bool is_seed(NodeId node, std::uint64_t key) const {
    if (!contains(node)) [[likely]]
      return false;
    return !chances_ || random_fraction(random_at(random_at(key, kCoins), node)) <= chance_of(node);
  }

  // The result may lie in `scratch`.
  std::span<const NodeId> seeds_in(std::uint64_t key, std::vector<NodeId>& scratch) const {
    if (!chances_) return members();
    scratch.clear();
    std::ranges::copy_if(members(), std::back_inserter(scratch),
                         [&](NodeId node) { return is_seed(node, key); });
    return scratch;
  }

 private:
  static constexpr std::uint64_t kCoins = kMostNodes + 2;  // The positions below it key the edges.

  std::optional<NodeNumbers> chances_;
};

}  // namespace tcim
