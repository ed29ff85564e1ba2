#pragma once

#include <cstdint>
#include <vector>

#include "selection/greedy/node_counts.hpp"

namespace tcim {

// Each node's first marginal gain with every tie counted as won: the number of samples that hold it. No later
// gain can exceed that, under any rule or rounding. It is 0 for a node that may not be picked; and where
// costs are weighed, it is a ceiling on the gain for the price of the cheapest node. All ranks make every
// call together.
class GainBounds {
 public:
  GainBounds(const Problem& problem, const SamplePool& pool, const CountingOptions& options = {});

  // The `place`-th largest ceiling, from 1; 0 if there are fewer nodes.
  Score largest(std::uint64_t place) const;

  // What turns a node's gain into that for the cheapest price.
  double weight_of(NodeId node) const { return cheapest_ > 0 ? cheapest_ / question_.cost_of(node) : 1; }

  // Where costs are weighed: no node gains more, whatever it costs.
  Score most_at_any_price() const { return most_at_any_price_; }

  struct Highest {
    std::vector<NodeId> nodes;  // sorted
    Score others;               // no other node gains more
    double share;               // of the pool's entries that these nodes account for
  };

  // The nodes whose ceilings exceed `floor`.
  Highest above(Score floor) const;

 private:
  void apply_terms(const Problem& problem);

  Cluster& cluster_;
  const Question& question_;
  NodeCounts counts_;
  Score step_;
  std::uint64_t total_;
  double cheapest_ = 0;
  Score most_at_any_price_ = 0;
};

}  // namespace tcim
