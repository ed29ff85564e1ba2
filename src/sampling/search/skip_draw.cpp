// Live edges by geometric skips: jump straight to the next edge that is live at probability q. Where edges
// differ, they are sorted by falling probability, so the next edge's bounds all the rest; an edge of
// probability p on which a jump lands is then kept with chance p / q. All nodes jump in step.
#include "base/portable_math.hpp"
#include "base/simd.hpp"
#include "sampling/search/in_edge_draw.hpp"

namespace tcim {
namespace {

// A skip is this times an exponential variate, rounded down.
double skip_scale(double probability) {
  if (probability == 0) return 1e300;
  return probability == 1 ? 0 : -1 / portable::log_one_minus(probability);
}

// Probabilities rounded up to three bits of mantissa, so that a small table spares a logarithm per jump.
class RoundedProbabilities {
 public:
  struct Entry {
    double probability;
    double scale;
  };

  RoundedProbabilities() {
    for (std::uint32_t step = 0; step < entries_.size(); ++step) {
      const double probability = std::bit_cast<float>(step << kShift);
      entries_[step] = {probability, skip_scale(probability)};
    }
  }

  const Entry& above(float probability) const {
    const std::uint32_t bits = std::bit_cast<std::uint32_t>(probability) & 0x7FFFFFFF;  // -0 is 0
    return entries_[(bits + (1U << kShift) - 1) >> kShift];
  }

 private:
  static constexpr int kShift = 20;
  std::array<Entry, (std::bit_cast<std::uint32_t>(1.0F) >> kShift) + 1> entries_{};
};

template <bool kPerEdge>
class SkipDraw : public InEdgeDraw {
 public:
  explicit SkipDraw(const GraphData& graph)
      : probabilities_(graph.probabilities.data()), constant_scale_(skip_scale(graph.constant_probability)) {}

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
      // Never quite 0, so that an edge of probability 0 is never landed on.
      exponential[i] = 0x1p-60 - portable::log(random_fraction(random_at(key[i], 0)));
      if constexpr (kPerEdge) uniform[i] = random_fraction(random_at(key[i], 1));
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
      const auto bound = kPerEdge ? rounded_.above(probabilities[first_edge[i]])
                                  : RoundedProbabilities::Entry{1, constant_scale_};
      const auto skip = static_cast<std::uint32_t>(std::min(exponential[i] * bound.scale, 0x1p31));
      const std::uint64_t edge = first_edge[i] + std::min(skip, left - 1);
      bool is_live = skip < left;
      if constexpr (kPerEdge) is_live &= uniform[i] * bound.probability <= probabilities[edge];
      live_target[found] = node;
      live_edge[found] = edge;
      found += is_live ? 1 : 0;

      first_edge[kept] = edge + 1;
      degree[kept] = left - skip - 1;
      key[kept] = state_at(key[i], 1);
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
