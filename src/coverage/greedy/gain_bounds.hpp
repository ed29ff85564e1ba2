#pragma once

#include <cstdint>
#include <vector>

#include "sampling/sample_pool.hpp"

namespace tcim {

// An upper bound on each node's rate: the number of samples that hold the node, times its weight under the
// constraint. That counts every tie as won, so no marginal gain can exceed it under any model. The bound is 0
// for a node that the constraint does not allow. All ranks make every call together.
class GainBounds {
 public:
  GainBounds(const Problem& problem, const Constraint& constraint, const SamplePool& pool,
             const CountingOptions& options = {});

  // The `place`-th largest bound, from 1; 0 if there are fewer nodes.
  Score largest(std::uint64_t place) const;

  struct Highest {
    std::vector<NodeId> nodes;  // sorted
    Score others;               // no other node gains more
    double share;               // of the pool's entries that these nodes account for
  };

  // The nodes whose bounds exceed `floor`.
  Highest above(Score floor) const;

 private:
  void apply_constraint();

  Cluster& cluster_;
  const Constraint constraint_;
  NodeCounts counts_;
  Score step_;
  std::uint64_t total_;
};

}  // namespace tcim
