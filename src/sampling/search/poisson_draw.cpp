// Draws live edges where all d in-edges of a node have one probability p. It draws a Poisson number of
// uniform points, with mean -d ln(1 - p), and an edge is live if a point falls on it. Each edge is then live,
// independently, with probability exactly p. Points may coincide, so the work is a few straight loops.
#include "base/index_range.hpp"
#include "base/simd.hpp"
#include "base/variates.hpp"
#include "sampling/search/in_edge_draw.hpp"

namespace tcim {
namespace {

// Leaves each point's random number in live.edge. `guess` takes a node's degree and key, and gives its
// points. If the guess is large, `settle` takes the same and the guess, and gives the true number.
template <class Guess, class Settle>
void draw_points(const Frontier& frontier, LiveInEdges& live, const Guess& guess, const Settle& settle) {
  // This many points are always written and then some are kept, which spares a branch that nothing predicts.
  constexpr std::uint32_t kUsualPoints = 4;
  const std::size_t nodes = frontier.size();
  const std::uint32_t* degree = frontier.degree.data();
  const std::uint64_t* key = frontier.key.data();
  live.resize(nodes * kUsualPoints);
  std::uint32_t* target = live.target.data();
  std::uint64_t* state = live.edge.data();
  std::size_t drawn = 0;
  for (std::uint32_t node = 0; node < nodes; ++node) {
    const std::uint64_t random = key[node];
    const auto write_from = [&](std::uint64_t first) {
      for (std::uint32_t i = 0; i < kUsualPoints; ++i) target[drawn + first + i] = node;
      for (std::uint32_t i = 0; i < kUsualPoints; ++i) state[drawn + first + i] = state_at(random, first + i);
    };
    std::uint64_t points = guess(degree[node], random);
    write_from(0);
    if (points > kUsualPoints) [[unlikely]] {
      points = settle(degree[node], random, points);
      live.resize(drawn + points + (nodes - node) * kUsualPoints);
      target = live.target.data();
      state = live.edge.data();
      for (std::uint64_t first = kUsualPoints; first < points; first += kUsualPoints) write_from(first);
    }
    drawn += points;
  }
  live.resize(drawn);
  for (std::uint64_t& point : live.edge) point = mix64(point);
}

class WeightedCascadeDraw : public InEdgeDraw {
  EdgeRule rule() const override { return EdgeRule::WeightedPoints; }

  void draw(Frontier& frontier, LiveInEdges& live) override {
    const PointCountTable& table = PointCountTable::shared();
    with_simd([&] {
      draw_points(
          frontier, live,
          [&table](std::uint32_t degree, std::uint64_t key) { return table.points(degree, key); },
          [](std::uint32_t degree, std::uint64_t key, std::uint64_t points) {
            return PointCountTable::settled(degree, key, points);
          });
      const std::uint64_t* first_edge = frontier.first_edge.data();
      const std::uint32_t* degree = frontier.degree.data();
      const std::uint32_t* target = live.target.data();
      for (std::uint64_t& point : live.edge) {
        point = first_edge[*target] + random_below(point, degree[*target]);
        ++target;
      }
    });
  }
};

class ConstantDraw : public InEdgeDraw {
 public:
  explicit ConstantDraw(double probability) : points_(probability) {}

 private:
  EdgeRule rule() const override { return EdgeRule::ConstantPoints; }

  void draw(Frontier& frontier, LiveInEdges& live) override {
    const PoissonTables& tables = PoissonTables::shared();
    const ConstantPoints constant = points_;
    with_simd([&] {
      draw_points(
          frontier, live,
          [&](std::uint32_t degree, std::uint64_t key) { return constant.count(degree, key, tables); },
          [](std::uint32_t, std::uint64_t, std::uint64_t points) { return points; });
      const std::uint64_t* first_edge = frontier.first_edge.data();
      const std::uint32_t* degree = frontier.degree.data();
      std::uint32_t* target = live.target.data();
      std::uint64_t* edge = live.edge.data();

      std::size_t hits = 0;
      for (std::size_t point = 0, points = live.size(); point < points; ++point) {
        const std::uint32_t node = target[point];
        const std::int64_t place = constant.place(edge[point], degree[node]);
        target[hits] = node;
        edge[hits] = first_edge[node] + place;
        hits += place < degree[node] ? 1 : 0;
      }
      live.resize(hits);
    });
  }

  ConstantPoints points_;
};

}  // namespace

std::unique_ptr<InEdgeDraw> make_poisson_draw(const GraphData& graph) {
  if (graph.kind == ProbabilityKind::WeightedCascade) return std::make_unique<WeightedCascadeDraw>();
  return std::make_unique<ConstantDraw>(graph.constant_probability);
}

}  // namespace tcim
