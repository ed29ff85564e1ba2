// Live edges under linear threshold: a node keeps at most one in-edge, each with its weight as the chance. So
// a search is a walk, and a step takes constant time.
#pragma once

#include <array>

#include "cluster/call.hpp"
#include "question/question.hpp"
#include "sampling/in_edge_draw.hpp"

namespace tcim {

// With GraphData::choices, where the question needs them. All ranks make and destroy it together.
GraphData ready_to_draw(const Call& call, GraphData graph, const Question& question);

// Calls work(choose), where choose(first edge, degree, key) gives a place among a node's in-edges, or past
// them.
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
    const std::array<std::uint64_t, 2> places{choice.otherwise,
                                              place};  // an index, as no branch could be predicted
    return places[mix64(key) >> 32 < choice.kept_below ? 1 : 0];
  });
}

std::unique_ptr<InEdgeDraw> make_threshold_draw(const GraphData& graph);

}  // namespace tcim
