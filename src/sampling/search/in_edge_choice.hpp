// Under linear threshold a node keeps one in-edge. That is a uniform choice, or where each edge has its own
// weight, a draw from an alias table of 8 bytes for each edge.
#pragma once

#include <array>

#include "base/random.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

// Calls work(choose), where choose(first edge, degree, key) picks one of a node's in-edges with its weight as
// the chance. It returns a place among them, or a place past them for none.
template <class Work>
auto with_choice_of_in_edge(const GraphData& graph, const Work& work) {
  if (graph.kind == ProbabilityKind::Constant) {
    const double places = 1 / std::max<double>(graph.constant_probability, 1e-300);
    return work([places](std::uint64_t, std::uint64_t, std::uint64_t key) -> std::uint64_t {
      return static_cast<std::int64_t>(std::min((1 - random_fraction(key)) * places, 0x1p32));
    });
  }
  if (graph.choices.empty())
    return work(
        [](std::uint64_t, std::uint64_t degree, std::uint64_t key) { return random_below(key, degree); });
  return work([choices = graph.choices.data()](std::uint64_t first, std::uint64_t degree, std::uint64_t key) {
    const std::uint64_t place = random_below(key, degree);
    const InEdgeChoice choice = choices[degree > 0 ? first + place : 0];
    // An array stands in for a branch, which could not be predicted.
    const std::array<std::uint64_t, 2> places{choice.otherwise, place};
    return places[mix64(key) >> 32 < choice.kept_below ? 1 : 0];
  });
}

}  // namespace tcim
