#pragma once

#include <cstdint>
#include <vector>

#include "selection/greedy/node_counts.hpp"

namespace tcim {

// Each node's first marginal gain with every tie counted as won: the number of samples that hold it. No later
// gain can exceed that, under any rule or rounding. All ranks make every call together.
class GainCeilings {
 public:
  GainCeilings(const Problem& problem, const SamplePool& pool, const CountingOptions& options = {});

  // The `place`-th largest ceiling, from 1; 0 if there are fewer nodes.
  Score largest(std::uint64_t place) const;

  struct Highest {
    std::vector<NodeId> nodes;  // sorted
    Score others;               // no other node gains more
    double share;               // of the pool's entries that these nodes account for
  };

  // The nodes whose ceilings exceed `floor`.
  Highest above(Score floor) const;

 private:
  Cluster& cluster_;
  NodeCounts counts_;
  Score step_;
  std::uint64_t total_;
};

}  // namespace tcim
