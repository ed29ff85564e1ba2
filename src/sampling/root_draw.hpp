#pragma once

#include "question/question.hpp"

namespace tcim {

// Draws the roots of samples: each node as often as it is valuable.
class RootDraw {
 public:
  explicit RootDraw(const Question& question);

  // Replaces each random number by a node.
  void draw(std::span<std::uint64_t> randoms) const {
    if (slots_.empty()) {
      for (std::uint64_t& random : randoms) random = random_below(random, nodes_);
      return;
    }
    for (const std::uint64_t random : randoms)
      __builtin_prefetch(&slots_[random_below(random, slots_.size())]);
    for (std::uint64_t& random : randoms) {
      const Slot& slot = slots_[random_below(random, slots_.size())];
      random = slot.nodes[mix64(random) < slot.kept_below ? 0 : 1];
    }
  }

 private:
  struct Slot {
    std::uint64_t kept_below;
    std::array<NodeId, 2> nodes;  // its own, and its alias
  };

  NodeId nodes_;
  Buffer<Slot> slots_;  // with values
};

}  // namespace tcim
