// How the live in-edges of one node follow from its key. The vector loops and a GPU both compile these rules.
#pragma once

#include "base/index_range.hpp"
#include "base/variates.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

enum class EdgeRule {
  Other,           // one that a GPU does not know
  WeightedPoints,  // PointCountTable; point i falls on the edge random_below(random_at(key, i), degree)
  ConstantPoints,
  Skips,  // Jump
  OneEdge,
};

// The distribution of the number of points for a node of this degree, under weighted cascade.
class PointCount {
 public:
  TCIM_ANYWHERE explicit PointCount(std::uint32_t degree)
      : degree_(degree), law_(degree < 2 ? 0 : -portable::log_one_minus(1.0 / degree) * degree) {}

  // Rises with `random`. A lone edge is always live.
  TCIM_ANYWHERE std::uint32_t points(std::uint64_t random) const {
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

  static const PointCountTable& shared() {
    static const PointCountTable table;
    return table;
  }

  // The true number, given what points() has said.
  TCIM_ANYWHERE static std::uint64_t settled(std::uint32_t degree, std::uint64_t random,
                                             std::uint64_t guess) {
    return guess == kUnsettled ? PointCount(degree).points(random) : guess;
  }

  PointCountTable() {
    for (std::uint32_t row = 0; row <= kLastRow; ++row) {
      // The last row stands for all higher degrees too, whose laws lie between these two.
      fill(cells_[row], {0, kCells}, PointCount(row == kLastRow ? kMostNodes : row), PointCount(row));
    }
  }

  TCIM_ANYWHERE std::uint32_t points(std::uint32_t degree, std::uint64_t random) const {
    return cells_[degree < kLastRow ? degree : kLastRow][random >> kShift];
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

// The points where all edges have one probability. The tables of Poisson numbers take a mean in whole
// eighths, so a node's edges are padded with a blank.
class ConstantPoints {
 public:
  constexpr explicit ConstantPoints(double probability)
      : eighths_per_edge_(-8 * portable::log_one_minus(probability)),
        edges_per_eighth_(1 / eighths_per_edge_) {}

  TCIM_ANYWHERE std::uint64_t count(std::uint32_t degree, std::uint64_t key,
                                    const PoissonTables& tables) const {
    return tables.draw(static_cast<std::int64_t>(eighths_of(degree)), key);
  }

  // The edge on which a point falls, or a place past them for the blank.
  TCIM_ANYWHERE std::int64_t place(std::uint64_t random, std::uint32_t degree) const {
    const double position = (1 - random_fraction(random)) * eighths_of(degree) * edges_per_eighth_;
    return static_cast<std::int64_t>(std::min(position, 0x1p32));
  }

 private:
  TCIM_ANYWHERE double eighths_of(std::uint32_t degree) const {
    return std::ceil(eighths_per_edge_ * degree);
  }

  double eighths_per_edge_;
  double edges_per_eighth_;
};

// A skip is this times an exponential variate, rounded down.
constexpr double skip_scale(double probability) {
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

  TCIM_ANYWHERE const Entry& above(float probability) const {
    const std::uint32_t bits = std::bit_cast<std::uint32_t>(probability) & 0x7FFFFFFF;  // -0 is 0
    return entries_[(bits + (1U << kShift) - 1) >> kShift];
  }

 private:
  static constexpr int kShift = 20;
  std::array<Entry, (std::bit_cast<std::uint32_t>(1.0F) >> kShift) + 1> entries_{};
};

// One geometric skip over the `left` edges from `first` on. Another follows if skip + 1 < left.
struct Jump {
  std::uint32_t skip;
  std::uint64_t edge;
  bool is_live;

  // Never quite 0, so that an edge of probability 0 is never landed on.
  static constexpr double exponential(std::uint64_t key) {
    return 0x1p-60 - portable::log(random_fraction(random_at(key, 0)));
  }
  static constexpr double uniform(std::uint64_t key) { return random_fraction(random_at(key, 1)); }
  static constexpr std::uint64_t next_key(std::uint64_t key) { return state_at(key, 1); }

  static constexpr Jump at_scale(double scale, std::uint64_t first, std::uint32_t left, double exponential) {
    const auto skip = static_cast<std::uint32_t>(std::min(exponential * scale, 0x1p31));
    return {skip, first + std::min(skip, left - 1), skip < left};
  }

  TCIM_ANYWHERE static Jump among(const float* probabilities, const RoundedProbabilities& rounded,
                                  std::uint64_t first, std::uint32_t left, double exponential,
                                  double uniform) {
    const RoundedProbabilities::Entry bound = rounded.above(probabilities[first]);
    Jump jump = at_scale(bound.scale, first, left, exponential);
    jump.is_live &= uniform * bound.probability <= probabilities[jump.edge];
    return jump;
  }
};

// Under linear threshold a node keeps one in-edge, with its weight as the chance. These give a place among
// its in-edges, or one past them for none. Under weighted cascade it is random_below(key, degree).

constexpr double places_for_weight(float weight) { return 1 / std::max<double>(weight, 1e-300); }

constexpr std::uint64_t choose_among_equals(double places, std::uint64_t key) {
  return static_cast<std::int64_t>(std::min((1 - random_fraction(key)) * places, 0x1p32));
}

constexpr std::uint64_t choose_by_alias(const InEdgeChoice* choices, std::uint64_t first,
                                        std::uint64_t degree, std::uint64_t key) {
  const std::uint64_t place = random_below(key, degree);
  const InEdgeChoice choice = choices[degree > 0 ? first + place : 0];
  // An array stands in for a branch, which could not be predicted.
  const std::array<std::uint64_t, 2> places{choice.otherwise, place};
  return places[mix64(key) >> 32 < choice.kept_below ? 1 : 0];
}

}  // namespace tcim
