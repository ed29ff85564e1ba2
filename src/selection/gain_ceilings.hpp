#pragma once

#include <cstdint>
#include <vector>

#include "sampling/sample_block.hpp"
#include "selection/problem.hpp"

namespace tcim {

// The one reduction of the whole gain vector. Each node's entry is its first marginal gain with every tie
// counted as won: the number of samples that hold it. That takes four bytes, and no later gain can exceed
// it, under any rule or rounding.
class GainCeilings {
 public:
  // Counts too large for `count_bits` are kept in coarser steps, rounded up. Only tests pass fewer bits.
  GainCeilings(const Problem& problem, const SamplePool& pool, int count_bits = 31);

  // The `rank`-th largest ceiling, from 1; 0 if there are fewer nodes.
  Score largest(std::uint64_t rank) const;

  struct Shortlist {
    std::vector<NodeId> nodes;  // sorted
    Score others;               // no other node gains more
    double share;               // of the pool's entries that these nodes account for
  };

  // The nodes whose ceilings exceed `floor`.
  Shortlist above(Score floor) const;

 private:
  Buffer<std::uint32_t> counts_;
  std::uint64_t total_;
  Score step_;
};

}  // namespace tcim
