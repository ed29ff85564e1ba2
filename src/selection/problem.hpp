#pragma once

#include "cluster/call.hpp"
#include "cluster/memory_budget.hpp"
#include "graph/graph_data.hpp"
#include "graph/node_set.hpp"
#include "tcim/error.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// Scores are fixed-point, so that sums over ranks are exact. This unit leaves room for kMostSamples.
using Score = std::int64_t;
inline constexpr Score kWholeScore = Score{1} << 24;
inline constexpr std::uint64_t kMostSamples = std::uint64_t{1} << 38;

// What every step of a selection works on and with.
struct Problem {
  Call call;
  const GraphData& graph;
  NodeSet rival;
  const TieRule& rule;
  NodeId k;  // at least 1, and at most the number of free nodes
  MemoryBudget memory;

  // The nodes that a total score on this many samples stands for.
  double in_nodes(Score score, std::uint64_t samples) const {
    return static_cast<double>(score) / kWholeScore * graph.nodes() / static_cast<double>(samples);
  }

  // For work that comes after a save and so has nothing to lose. The other ranks follow at the roll call.
  void stop_if_asked() const {
    if (call.callbacks.should_stop()) throw Stopped("a stop was asked for");
  }
};

// A formula's number of samples, rounded up. Fails if scores could not hold that many.
std::uint64_t sample_count(double exact);

// The rule's score of a tie in which some tied node is seeded.
Score tie_score(const TieRule& rule, const Tie& tie, std::span<const std::uint8_t> seeded);

}  // namespace tcim
