// Ranks by out-degree: the accounts with the most followers come first.
#include "algorithms/heuristics/heuristic.hpp"

namespace tcim {

NodeScores out_degrees(const Problem& problem) {
  return sum_over_in_edges(problem, [&](NodeId node, std::uint64_t* degrees) {
    for (const NodeId source : problem.graph.sources_of(node)) ++degrees[source];
  });
}

extern const Heuristic kByDegree{out_degrees};

}  // namespace tcim
