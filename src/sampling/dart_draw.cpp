// Live edges under weighted cascade. Throw a Poisson number of darts at a node's d in-edges, with mean
// -d ln(1 - 1/d). Each edge is then hit, independently, with probability exactly 1/d. Darts need not avoid
// each other, so the work is a few straight loops.
#include <array>

#include "base/index_range.hpp"
#include "base/poisson.hpp"
#include "base/portable_math.hpp"
#include "base/random.hpp"
#include "base/simd.hpp"
#include "sampling/in_edge_draw.hpp"

namespace tcim {
namespace {

// How many darts a node of this degree throws.
class DartLaw {
 public:
  explicit DartLaw(std::uint32_t degree)
      : degree_(degree), law_(degree < 2 ? 0 : -portable::log_one_minus(1.0 / degree) * degree) {}

  // Rises with `random`. A lone edge is always live.
  std::uint32_t darts(std::uint64_t random) const {
    return degree_ < 2 ? degree_ : law_.quantile(1 - random_fraction(random));
  }

 private:
  std::uint32_t degree_;
  Poisson law_;
};

// DartLaw's answers by degree and the leading random bits, where those bits settle it: 99 times in 100.
class DartTable {
 public:
  static constexpr std::uint8_t kUnsettled = 255;

  DartTable() {
    for (std::uint32_t row = 0; row <= kLastRow; ++row) {
      // The last row stands for all higher degrees too, whose laws lie between these two.
      fill(cells_[row], {0, kCells}, DartLaw(row == kLastRow ? kMostNodes : row), DartLaw(row));
    }
  }

  std::uint32_t darts(std::uint32_t degree, std::uint64_t random) const {
    return cells_[std::min(degree, kLastRow)][random >> kShift];
  }

 private:
  static constexpr std::uint32_t kLastRow = 63;
  static constexpr int kShift = 54;
  static constexpr std::uint64_t kCells = std::uint64_t{1} << (64 - kShift);

  // The laws rise, so where they agree on the ends of a range, they agree on all of it.
  static void fill(std::span<std::uint8_t> row, IndexRange cells, const DartLaw& fewest,
                   const DartLaw& most) {
    const std::uint32_t darts = fewest.darts(cells.begin << kShift);
    if (darts == most.darts((cells.end << kShift) - 1)) {
      std::fill_n(&row[cells.begin], cells.size(), darts);
    } else if (cells.size() == 1) {
      row[cells.begin] = kUnsettled;
    } else {
      for (const int half : {0, 1}) fill(row, cells.part(half, 2), fewest, most);
    }
  }

  std::array<std::array<std::uint8_t, kCells>, kLastRow + 1> cells_{};
};

class DartDraw : public InEdgeDraw {
  // This many darts are always written and then some are kept, which spares a branch that nothing predicts.
  static constexpr std::uint32_t kUsualDarts = 4;

  void draw(Frontier& frontier, LiveInEdges& live) override {
    with_simd([&] {
      throw_darts(frontier, live);
      for (std::uint64_t& state : live.edge) state = mix64(state);
      const std::uint64_t* first_edge = frontier.first_edge.data();
      const std::uint32_t* degree = frontier.degree.data();
      const std::uint32_t* target = live.target.data();
      for (std::uint64_t& dart : live.edge) {
        dart = first_edge[*target] + random_below(dart, degree[*target]);
        ++target;
      }
    });
  }

  // Leaves each dart's generator state in live.edge.
  static void throw_darts(const Frontier& frontier, LiveInEdges& live) {
    static const DartTable table;
    const std::size_t nodes = frontier.size();
    const std::uint32_t* degree = frontier.degree.data();
    const std::uint64_t* key = frontier.key.data();
    live.resize(nodes * kUsualDarts);
    std::uint32_t* target = live.target.data();
    std::uint64_t* state = live.edge.data();
    std::size_t thrown = 0;
    for (std::uint32_t node = 0; node < nodes; ++node) {
      const std::uint64_t random = key[node];
      const auto write = [&](std::uint32_t darts) {
        for (std::uint32_t i = 0; i < darts; ++i) target[thrown + i] = node;
        for (std::uint32_t i = 0; i < darts; ++i) state[thrown + i] = state_at(random, i);
      };
      std::uint32_t darts = table.darts(degree[node], random);
      write(kUsualDarts);
      if (darts > kUsualDarts) [[unlikely]] {
        if (darts == DartTable::kUnsettled) darts = DartLaw(degree[node]).darts(random);
        live.resize(thrown + darts + (nodes - node) * kUsualDarts);
        target = live.target.data();
        state = live.edge.data();
        write(darts);
      }
      thrown += darts;
    }
    live.resize(thrown);
  }
};

}  // namespace

std::unique_ptr<InEdgeDraw> make_dart_draw() { return std::make_unique<DartDraw>(); }

}  // namespace tcim
