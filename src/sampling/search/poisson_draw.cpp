// Draws live edges where all d in-edges of a node have one probability p. It draws a Poisson number of
// uniform points, with mean -d ln(1 - p), and an edge is live if a point falls on it. Each edge is then live,
// independently, with probability exactly p. Points may coincide, so the work is a few straight loops.
#include "base/index_range.hpp"
#include "base/simd.hpp"
#include "base/variates.hpp"
#include "sampling/search/in_edge_draw.hpp"

namespace tcim {
namespace {

// The distribution of the number of points for a node of this degree, under weighted cascade.
class PointCount {
 public:
  explicit PointCount(std::uint32_t degree)
      : degree_(degree), law_(degree < 2 ? 0 : -portable::log_one_minus(1.0 / degree) * degree) {}

  // Rises with `random`. A lone edge is always live.
  std::uint32_t points(std::uint64_t random) const {
    return degree_ < 2 ? degree_ : law_.quantile(1 - random_fraction(random));
  }

 private:
  std::uint32_t degree_;
  Poisson law_;
};

// PointCount's answers by degree and the leading random bits, where those bits settle it: 99 times in 100.
class PointCountTable {
 public:
  static constexpr std::uint8_t kUnsettled = 255;

  PointCountTable() {
    for (std::uint32_t row = 0; row <= kLastRow; ++row) {
      // The last row stands for all higher degrees too, whose laws lie between these two.
      fill(cells_[row], {0, kCells}, PointCount(row == kLastRow ? kMostNodes : row), PointCount(row));
    }
  }

  std::uint32_t points(std::uint32_t degree, std::uint64_t random) const {
    return cells_[std::min(degree, kLastRow)][random >> kShift];
  }

 private:
  static constexpr std::uint32_t kLastRow = 63;
  static constexpr int kShift = 54;
  static constexpr std::uint64_t kCells = std::uint64_t{1} << (64 - kShift);

  // The laws rise, so where they agree on the ends of a range, they agree on all of it.
  static void fill(std::span<std::uint8_t> row, IndexRange cells, const PointCount& fewest,
                   const PointCount& most) {
    const std::uint32_t points = fewest.points(cells.begin << kShift);
    if (points == most.points((cells.end << kShift) - 1)) {
      std::fill_n(&row[cells.begin], cells.size(), points);
    } else if (cells.size() == 1) {
      row[cells.begin] = kUnsettled;
    } else {
      for (const int half : {0, 1}) fill(row, cells.part(half, 2), fewest, most);
    }
  }

  std::array<std::array<std::uint8_t, kCells>, kLastRow + 1> cells_{};
};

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
  void draw(Frontier& frontier, LiveInEdges& live) override {
    static const PointCountTable table;
    with_simd([&] {
      draw_points(
          frontier, live, [](std::uint32_t degree, std::uint64_t key) { return table.points(degree, key); },
          [](std::uint32_t degree, std::uint64_t key, std::uint64_t points) {
            return points == PointCountTable::kUnsettled ? PointCount(degree).points(key) : points;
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

// The tables of Poisson numbers take a mean in whole eighths, so a node's edges are padded with a blank.
class ConstantDraw : public InEdgeDraw {
 public:
  explicit ConstantDraw(double probability) : eighths_per_edge_(-8 * portable::log_one_minus(probability)) {}

 private:
  void draw(Frontier& frontier, LiveInEdges& live) override {
    const PoissonTables& tables = PoissonTables::shared();
    const double per_edge = eighths_per_edge_;
    const auto eighths_of = [per_edge](std::uint32_t degree) { return std::ceil(per_edge * degree); };
    with_simd([&] {
      draw_points(
          frontier, live,
          [&](std::uint32_t degree, std::uint64_t key) {
            return tables.draw(static_cast<std::int64_t>(eighths_of(degree)), key);
          },
          [](std::uint32_t, std::uint64_t, std::uint64_t points) { return points; });
      const std::uint64_t* first_edge = frontier.first_edge.data();
      const std::uint32_t* degree = frontier.degree.data();
      std::uint32_t* target = live.target.data();
      std::uint64_t* edge = live.edge.data();
      const double edges_per_eighth = 1 / per_edge;
      std::size_t hits = 0;
      for (std::size_t point = 0, points = live.size(); point < points; ++point) {
        const std::uint32_t node = target[point];
        const double position =
            (1 - random_fraction(edge[point])) * eighths_of(degree[node]) * edges_per_eighth;
        const auto place = static_cast<std::int64_t>(std::min(position, 0x1p32));
        target[hits] = node;
        edge[hits] = first_edge[node] + place;
        hits += place < degree[node] ? 1 : 0;
      }
      live.resize(hits);
    });
  }

  double eighths_per_edge_;
};

}  // namespace

std::unique_ptr<InEdgeDraw> make_poisson_draw(const GraphData& graph) {
  if (graph.kind == ProbabilityKind::WeightedCascade) return std::make_unique<WeightedCascadeDraw>();
  return std::make_unique<ConstantDraw>(graph.constant_probability);
}

}  // namespace tcim
