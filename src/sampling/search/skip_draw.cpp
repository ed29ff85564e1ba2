// Live edges by geometric skips: jump straight to the next edge that is live at probability q. Where edges
// differ, they are sorted by falling probability, so the next edge's bounds all the rest; an edge of
// probability p on which a jump lands is then kept with chance p / q. All nodes jump in step.
#include "base/portable_math.hpp"
#include "base/simd.hpp"
#include "sampling/search/in_edge_draw.hpp"

namespace tcim {
namespace {

template <bool kPerEdge>
class SkipDraw : public InEdgeDraw {
 public:
  explicit SkipDraw(const GraphData& graph)
      : probabilities_(graph.probabilities.data()), constant_scale_(skip_scale(graph.constant_probability)) {}

  EdgeRule rule() const override { return EdgeRule::Skips; }
  bool has_rounds() const override { return true; }

  void draw(Frontier& frontier, LiveInEdges& live) override {
    with_simd([&] {
      live.resize(0);
      live.round_ends.clear();
      for (std::size_t nodes = drop_bare_nodes(frontier); nodes > 0; nodes = jump(frontier, nodes, live)) {
        draw_variates(frontier, nodes);
      }
    });
  }

 private:
  // From here on the frontier's first entries are the nodes that have edges left, and those edges.
  std::size_t drop_bare_nodes(Frontier& frontier) {
    const std::size_t nodes = frontier.size();
    origin_.resize(nodes);
    exponential_.resize(nodes);
    uniform_.resize(nodes);
    std::uint64_t* first_edge = frontier.first_edge.data();
    std::uint32_t* degree = frontier.degree.data();
    std::uint64_t* key = frontier.key.data();
    std::uint32_t* origin = origin_.data();
    std::size_t kept = 0;
    for (std::uint32_t node = 0; node < nodes; ++node) {
      const std::uint32_t edges = degree[node];
      first_edge[kept] = first_edge[node];
      degree[kept] = edges;
      key[kept] = key[node];
      origin[kept] = node;
      kept += edges > 0 ? 1 : 0;
    }
    return kept;
  }

  void draw_variates(const Frontier& frontier, std::size_t nodes) {
    const std::uint64_t* key = frontier.key.data();
    double* exponential = exponential_.data();
    double* uniform = uniform_.data();
    for (std::size_t i = 0; i < nodes; ++i) {
      exponential[i] = Jump::exponential(key[i]);
      if constexpr (kPerEdge) uniform[i] = Jump::uniform(key[i]);
    }
  }

  // Returns how many nodes still have edges left.
  std::size_t jump(Frontier& frontier, std::size_t nodes, LiveInEdges& live) {
    std::size_t found = live.size();
    live.resize(found + nodes);
    std::uint64_t* first_edge = frontier.first_edge.data();
    std::uint32_t* degree = frontier.degree.data();
    std::uint64_t* key = frontier.key.data();
    std::uint32_t* origin = origin_.data();
    std::uint32_t* live_target = live.target.data();
    std::uint64_t* live_edge = live.edge.data();
    const double* exponential = exponential_.data();
    const double* uniform = uniform_.data();
    const float* probabilities = probabilities_;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < nodes; ++i) {
      const std::uint32_t left = degree[i];
      const std::uint32_t node = origin[i];
      const auto [skip, edge, is_live] =
          kPerEdge ? Jump::among(probabilities, rounded_, first_edge[i], left, exponential[i], uniform[i])
                   : Jump::at_scale(constant_scale_, first_edge[i], left, exponential[i]);
      live_target[found] = node;
      live_edge[found] = edge;
      found += is_live ? 1 : 0;

      first_edge[kept] = edge + 1;
      degree[kept] = left - skip - 1;
      key[kept] = Jump::next_key(key[i]);
      origin[kept] = node;
      kept += skip + 1 < left ? 1 : 0;
    }
    live.resize(found);
    live.round_ends.push_back(found);
    return kept;
  }

  const float* probabilities_;
  double constant_scale_;
  RoundedProbabilities rounded_;
  Buffer<std::uint32_t> origin_;  // each node's place in the frontier as it was given
  Buffer<double> exponential_;
  Buffer<double> uniform_;
};

}  // namespace

std::unique_ptr<InEdgeDraw> make_skip_draw(const GraphData& graph) {
  if (graph.kind == ProbabilityKind::PerEdge) return std::make_unique<SkipDraw<true>>(graph);
  return std::make_unique<SkipDraw<false>>(graph);
}

}  // namespace tcim
