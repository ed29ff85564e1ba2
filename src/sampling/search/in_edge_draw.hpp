// Draws the live in-edges of many nodes at once, at a cost that follows the live edges and not the degrees.
// Each node's outcome depends on its key alone.
#pragma once

#include <array>

#include "base/random.hpp"
#include "graph/graph_data.hpp"
#include "sampling/search/edge_rules.hpp"

namespace tcim {

// The nodes whose in-edges are wanted.
struct Frontier {
  Buffer<std::uint64_t> first_edge;
  Buffer<std::uint32_t> degree;
  Buffer<std::uint64_t> key;  // of the node's own random sequence

  std::size_t size() const { return key.size(); }
  void resize(std::size_t size) {
    first_edge.resize(size);
    degree.resize(size);
    key.resize(size);
  }
};

// An edge may be listed twice, but then among adjacent entries of one target.
struct LiveInEdges {
  Buffer<std::uint32_t> target;  // a place in the frontier
  Buffer<std::uint64_t> edge;    // a place in GraphData::sources
  // Where each round ends, if the draw goes through the frontier several times. A round keeps its order.
  std::vector<std::size_t> round_ends;

  std::size_t size() const { return edge.size(); }
  void resize(std::size_t size) {
    target.resize(size);
    edge.resize(size);
  }
};

class InEdgeDraw {
 public:
  virtual ~InEdgeDraw() = default;

  virtual EdgeRule rule() const { return EdgeRule::Other; }
  virtual bool has_rounds() const { return false; }

  // Replaces `live`, and may spoil `frontier`.
  virtual void draw(Frontier& frontier, LiveInEdges& live) = 0;
};

// For weighted cascade, and for one probability below 1 on all edges.
std::unique_ptr<InEdgeDraw> make_poisson_draw(const GraphData& graph);

// For one probability on all edges, and for one on each.
std::unique_ptr<InEdgeDraw> make_skip_draw(const GraphData& graph);

// Under linear threshold a node keeps one in-edge. That is a uniform choice, or where each edge has its own
// weight, a draw from an alias table of 8 bytes for each edge. This calls work(choose), where choose(first
// edge, degree, key) picks one of a node's in-edges with its weight as the chance. It returns a place among
// them, or a place past them for none.
template <class Work>
auto with_choice_of_in_edge(const GraphData& graph, const Work& work) {
  if (graph.kind == ProbabilityKind::Constant) {
    return work(
        [places = places_for_weight(graph.constant_probability)](
            std::uint64_t, std::uint64_t, std::uint64_t key) { return choose_among_equals(places, key); });
  }
  if (graph.choices.empty())
    return work(
        [](std::uint64_t, std::uint64_t degree, std::uint64_t key) { return random_below(key, degree); });
  return work([choices = graph.choices.data()](std::uint64_t first, std::uint64_t degree, std::uint64_t key) {
    return choose_by_alias(choices, first, degree, key);
  });
}

}  // namespace tcim
