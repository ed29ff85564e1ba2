// Ranks by the sum of the probabilities of the edges from the rival's seeds, and then by out-degree. It is
// the usual baseline for blocking (He, Song, Chen and Jiang, SDM 2012).
#include "algorithms/heuristics/heuristic.hpp"

namespace tcim {
namespace {

// Keeps the order of numbers from 0 up, and six digits of each, so that 0.1 + 0.2 ties with 0.3.
std::uint64_t rounded_to_high_half(double number) {
  return (std::bit_cast<std::uint64_t>(number) + (std::uint64_t{1} << 31)) >> 32 << 32;
}

NodeScores proximities(const Problem& problem) {
  const GraphData& graph = problem.graph;
  const Rival& rival = problem.question.rival;
  return sum_over_in_edges(problem, [&](NodeId node, std::uint64_t* scores) {
    double exposure = 0;
    for (std::uint64_t edge = graph.offsets[node]; edge < graph.offsets[node + 1]; ++edge) {
      const NodeId source = graph.sources[edge];
      ++scores[source];  // The out-degree fills the low half.
      if (rival.contains(source)) exposure += rival.chance_of(source) * graph.probability(node, edge);
    }
    scores[graph.first_held + node] += rounded_to_high_half(exposure);
  });
}

}  // namespace

extern const Heuristic kByProximity{proximities};

}  // namespace tcim
