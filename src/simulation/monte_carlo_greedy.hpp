// The greedy on forward simulations, plain and lazy. In the same worlds all three pick the same seeds: in
// each round the largest gain, and the lowest node on a draw.
#pragma once

#include <cstdint>
#include <vector>

#include "simulation/worlds.hpp"

namespace tcim {

struct Picks {
  std::vector<NodeId> seeds;
  std::uint64_t evaluations = 0;  // gains estimated, each in all the worlds
};

// `candidates` are in rising order, and at least k.
Picks pick_by_greedy(const Call& call, Worlds& worlds, std::vector<NodeId> candidates, NodeId k);

// CELF (Leskovec et al., KDD 2007), or with `look_ahead` CELF++ (Goyal, Lu and Lakshmanan, WWW 2011).
Picks pick_by_celf(const Call& call, Worlds& worlds, std::span<const NodeId> candidates, NodeId k,
                   bool look_ahead);

}  // namespace tcim
