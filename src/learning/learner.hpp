// From a log to a graph with its probabilities.
#pragma once

#include "cluster/call.hpp"
#include "io/nodes/adoption_log.hpp"
#include "tcim/learn.hpp"

namespace tcim {

inline constexpr std::uint32_t kLeastItemsToHoldOut = 20;

struct LearningTerms {
  double window;
  std::optional<double> strength;
  bool checks_direction;
};

struct LearnedGraph {
  GraphData graph;
  Buffer<std::uint32_t> trials;  // beside its sources
};

// All ranks call it together, and get the `figures`. Only rank 0 gets the graph.
LearnedGraph learn_probabilities(const Call& call, const GraphData& graph, const AdoptionLog& log,
                                 const LearningTerms& terms, Learning& figures);

}  // namespace tcim
