#pragma once

#include "base/index_range.hpp"
#include "base/variates.hpp"
#include "graph/node_set.hpp"
#include "problem/sample_keys.hpp"

namespace tcim {

// Draws the roots of samples: each node as often as it is valuable.
class RootDraw {
 public:
  // Without `values`, all nodes are worth the same.
  RootDraw(NodeId graph_nodes, const NodeNumbers* values, double total_value) : nodes_(graph_nodes) {
    if (values == nullptr) return;
    const std::span<const NodeId> nodes = values->nodes();
    Buffer<double> weights(nodes.size());
    slots_.resize(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      weights[i] = values->numbers()[i] / total_value * static_cast<double>(nodes.size());
      slots_[i] = {0, {nodes[i], nodes[i]}};
    }
    AliasMethod().pair_up(weights, [&](std::uint32_t place, double chance, std::uint32_t alias) {
      slots_[place] = {static_cast<std::uint64_t>(std::max(chance, 0.0) * 0x1p64),
                       {nodes[place], nodes[alias]}};
    });
  }

  // Gives the keys and roots of the samples from `first` on. A root is first the random number that picks it.
  void draw(std::uint64_t stream_key, std::uint64_t first, std::span<std::uint64_t> keys,
            std::span<std::uint64_t> randoms) const {
    for (std::size_t i = 0; i < keys.size(); ++i)
      randoms[i] = random_at(keys[i] = random_at(stream_key, first + i), 0);
    if (slots_.empty()) {
      for (std::uint64_t& random : randoms) random = random_below(random, nodes_);
      return;
    }
    for (const std::uint64_t random : randoms)
      __builtin_prefetch(&slots_[random_below(random, slots_.size())]);
    for (std::uint64_t& random : randoms) random = root_by_value(random, slots_);
  }

  // Empty if all nodes are worth the same.
  std::span<const RootSlot> slots() const { return slots_; }

  // A sample that was only counted has not kept its root, so it is drawn again.
  Buffer<std::uint64_t> roots_of(std::uint64_t stream_key, IndexRange samples) const {
    Buffer<std::uint64_t> keys(samples.size());
    Buffer<std::uint64_t> roots(samples.size());
    draw(stream_key, samples.begin, keys, roots);
    return roots;
  }

 private:
  NodeId nodes_;
  Buffer<RootSlot> slots_;  // with values
};

}  // namespace tcim
