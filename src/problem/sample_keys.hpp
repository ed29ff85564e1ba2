// What each position of a sample's random sequence decides. The processor and a GPU both compile these rules.
#pragma once

#include <array>
#include <span>

#include "base/random.hpp"
#include "graph/labels.hpp"

namespace tcim {

// Position 0 of a sample's sequence picks its root; position 1 + v keys the in-edges of node v.
constexpr std::uint64_t key_of_in_edges(std::uint64_t sample_key, NodeId node) {
  return random_at(sample_key, node + 1);
}

// An entry of the alias table that draws roots by value.
struct RootSlot {
  std::uint64_t kept_below;
  std::array<NodeId, 2> nodes;  // its own, and its alias
};

constexpr NodeId root_by_value(std::uint64_t random, std::span<const RootSlot> slots) {
  const RootSlot& slot = slots[random_below(random, slots.size())];
  return slot.nodes[mix64(random) < slot.kept_below ? 0 : 1];
}

// Whether a suspected node is a seed of the rival in the sample or the world that has this key.
constexpr bool is_seed_by_chance(std::uint64_t key, NodeId node, double chance) {
  constexpr std::uint64_t kCoins = kMostNodes + 2;  // The positions below it key the edges.
  return random_fraction(random_at(random_at(key, kCoins), node)) <= chance;
}

}  // namespace tcim
