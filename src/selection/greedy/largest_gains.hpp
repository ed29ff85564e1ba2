#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "selection/problem.hpp"

namespace tcim {

// Finds the k largest of some gains again and again. It is quick when they have changed little.
class LargestGains {
 public:
  explicit LargestGains(std::size_t k) : k_(k) {}

  // The least of the k comes last. A gain below 0, or one that is missing, counts as 0.
  std::span<const Score> among(std::span<const Score> gains);

 private:
  // Leaves in best_ the k largest gains of the leaders.
  void pick_from_leaders(std::span<const Score> gains);

  std::size_t k_;
  std::vector<std::size_t> leaders_;  // places that were high last time
  std::vector<Score> best_;
};

}  // namespace tcim
