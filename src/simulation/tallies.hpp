// Exact sums over the simulated worlds.
#pragma once

#include <limits>

#include "problem/answer.hpp"
#include "simulation/simulator.hpp"

namespace tcim {

// Exact sums for the mean and variance of one side's nodes. Squares are taken about the first world's value,
// which every rank knows, so that the variance loses no digits to a large mean.
class Moments {
 public:
  explicit Moments(std::int64_t first) : first_(first) {}

  // A gain may be negative in one world; the sum of such values wraps around, and back.
  void add(std::int64_t value) {
    const auto gap = static_cast<Total>(__int128_t{value} - first_);
    sums_[kValues] += static_cast<Total>(value);
    sums_[kSquaresHigh] += (gap * gap) >> 64;
    sums_[kSquaresLow] += static_cast<std::uint64_t>(gap * gap);
  }

  void add(const Moments& other) { std::ranges::transform(sums_, other.sums_, sums_.begin(), std::plus()); }

  void sum_over(Cluster& cluster) { cluster.sum(sums_); }

  double mean(std::uint64_t runs) const {
    return static_cast<double>(static_cast<__int128_t>(sums_[kValues])) / kWholeNode /
           static_cast<double>(runs);
  }

  double standard_error(std::uint64_t runs) const {
    if (runs < 2) return std::numeric_limits<double>::quiet_NaN();
    const auto count = static_cast<double>(runs);
    const auto gaps =
        static_cast<double>(static_cast<__int128_t>(sums_[kValues] - static_cast<Total>(first_) * runs));
    const double squares =
        static_cast<double>(sums_[kSquaresHigh]) * 0x1p64 + static_cast<double>(sums_[kSquaresLow]);
    return std::sqrt(std::max(0.0, squares - gaps * gaps / count) / (count - 1) / count) / kWholeNode;
  }

 private:
  enum Sum { kValues, kSquaresHigh, kSquaresLow, kSums };

  std::int64_t first_;
  std::array<Total, kSums> sums_{};
};

// Values in fixed point, as shares of their total; or none.
class Weights {
 public:
  explicit Weights(const Question& question)
      : unit_(question.values ? question.total_value() / kTotal * kWholeNode : 1) {
    if (!question.values) return;
    weights_.resize(question.rival.graph_nodes());
    for (const NodeId node : question.values->nodes())
      weights_[node] =
          static_cast<std::uint64_t>(question.values->of(node) / question.total_value() * kTotal);
  }

  Holdings of(const Adopter& adopter) const {
    const std::uint64_t weight = weights_.empty() ? kWholeNode : weights_[adopter.node];
    const auto ours = static_cast<std::uint64_t>(Total{weight} * adopter.our_share / kWholeNode);
    return {ours, weight - ours};
  }

  Holdings after_adding(std::span<const NodeId> seeds, Simulator& simulator) const {
    const Holdings in_nodes = simulator.add(seeds);
    if (weights_.empty()) return in_nodes;
    Holdings all;
    for (const Adopter& adopter : simulator.adopters()) {
      const Holdings one = of(adopter);
      all = {all.ours + one.ours, all.rivals + one.rivals};
    }
    return all;
  }

  // What holdings of kWholeNode are worth.
  double unit() const { return unit_; }

 private:
  static constexpr double kTotal = 0x1p62;

  Buffer<std::uint64_t> weights_;
  double unit_;
};

// How often each node ends up on either side, summed over the worlds.
class NodeTally {
 public:
  static constexpr std::size_t kNodeBytes = sizeof(std::uint64_t) + sizeof(std::uint32_t);

  explicit NodeTally(std::size_t nodes) : ours_(nodes), reached_(nodes) {}

  void add(const Adopter& adopter) {
    ours_[adopter.node] += adopter.our_share;
    ++reached_[adopter.node];
  }

  void add(const NodeTally& other) {
    std::ranges::transform(ours_, other.ours_, ours_.begin(), std::plus());
    std::ranges::transform(reached_, other.reached_, reached_.begin(), std::plus());
  }

  void sum_over(Cluster& cluster) {
    cluster.sum(ours_);
    cluster.sum(reached_);
  }

  Holdings of(NodeId node) const { return {ours_[node], reached_[node] * kWholeNode - ours_[node]}; }

 private:
  Buffer<std::uint64_t> ours_;
  Buffer<std::uint32_t> reached_;
};

// The tallies of all ranks, from the same worlds without the new seeds and with them.
struct NodeChances {
  const Question& question;
  const NodeTally& before;
  const NodeTally& after;
  std::uint64_t runs;
  bool gains_in_every_run;

  double gain_of(NodeId node) const {
    const Holdings then = before.of(node);
    const Holdings now = after.of(node);
    const __int128_t gain =
        question.objective.gain(__int128_t{now.ours} - then.ours, __int128_t{then.rivals} - now.rivals);
    // Where no run can lose a node, a loss comes from the rounding of shares.
    if (gain < 0 && gains_in_every_run) return 0;
    return static_cast<double>(gain) / kWholeNode / static_cast<double>(runs);
  }

  // Fills in the evaluation's `adoption`, and makes room for the `labels` that it will get.
  void list_nodes(const Labels& labels, Evaluation& evaluation) const {
    MemoryCeiling::make_room(labels.count * sizeof(Adoption) + 2 * labels.text.size());
    evaluation.adoption.reserve(labels.count);
    for (NodeId node = 0; node < labels.count; ++node) {
      evaluation.adoption.push_back({{},
                                     mean_nodes(after.of(node).ours, runs),
                                     mean_nodes(after.of(node).rivals, runs),
                                     gain_of(node)});
    }
  }

  std::vector<GroupScore> by_group(const Grouping& grouping) const {
    std::vector<GroupScore> groups = grouping.rows(question);
    for (NodeId node = 0; node < grouping.group_of.size(); ++node) {
      GroupScore& group = groups[grouping.group_of[node]];
      const double value = question.value_of({&node, 1});
      group.spread += value * mean_nodes(after.of(node).ours, runs);
      group.rival_spread += value * mean_nodes(after.of(node).rivals, runs);
      group.gain += value * gain_of(node);
    }
    return groups;
  }
};

// What each side gains at each time, summed over the worlds. It keeps a bin for each tick while that is few,
// and then for every 1, 10, 100, ... steps. A bin ends on a whole step, so each row is exact for its time.
class Timeline {
 public:
  void add(std::uint64_t tick, const Holdings& gained) {
    while (bin_of(tick) > kLastBin) coarsen();
    sums_[2 * bin_of(tick)] += gained.ours;
    sums_[2 * bin_of(tick) + 1] += gained.rivals;
  }

  void add(Timeline other) {
    share_bins_with(other);
    std::ranges::transform(sums_, other.sums_, sums_.begin(), std::plus());
  }

  // Over all ranks. Holdings of kWholeNode are worth `unit`. `before` is without the seeds.
  std::vector<Moment> finish(Timeline& before, Cluster& cluster, const Timing& timing, std::uint64_t runs,
                             double unit) {
    for (const std::uint64_t widest = cluster.max_of(std::max(width_, before.width_)); width_ < widest;)
      coarsen();
    share_bins_with(before);
    cluster.sum(sums_);
    cluster.sum(before.sums_);
    std::vector<Moment> moments;
    Total ours = 0;
    Total rivals = 0;
    Total rivals_before = 0;
    for (std::uint64_t bin = 0; bin <= kLastBin; ++bin) {
      if (bin > 0 && sums_[2 * bin] + sums_[2 * bin + 1] + before.sums_[2 * bin + 1] == 0) continue;
      const std::uint64_t tick = bin * width_;
      const bool has_fraction = tick % 2 == 1;
      const std::uint64_t steps = (tick - (has_fraction ? timing.start : 0)) / 2;
      double time = static_cast<double>(steps) * timing.step + (has_fraction ? timing.head_start : 0);
      time = parse_real(fmt::format("{:.14g}", time)).value_or(time);  // 0.3, and not 0.30000000000000004
      moments.push_back({std::min(time, timing.deadline.value_or(time)),
                         unit * mean_nodes(ours += sums_[2 * bin], runs),
                         unit * mean_nodes(rivals += sums_[2 * bin + 1], runs),
                         unit * mean_nodes(rivals_before += before.sums_[2 * bin + 1], runs)});
    }
    return moments;
  }

 private:
  static constexpr std::uint64_t kLastBin = 2000;

  std::uint64_t bin_of(std::uint64_t tick) const { return width_ == 1 ? tick : (tick + width_ - 1) / width_; }

  void coarsen() {
    const std::uint64_t factor = width_ == 1 ? 2 : 10;
    width_ *= factor;
    for (std::size_t i = 2; i < sums_.size(); ++i) {
      const Total sum = std::exchange(sums_[i], 0);
      sums_[(i / 2 + factor - 1) / factor * 2 + i % 2] += sum;
    }
  }

  // Makes the finer of the two as coarse as the other.
  void share_bins_with(Timeline& other) {
    while (width_ != other.width_) (width_ < other.width_ ? *this : other).coarsen();
  }

  std::uint64_t width_ = 1;                                           // in ticks
  std::vector<Total> sums_ = std::vector<Total>(2 * (kLastBin + 1));  // ours and the rival's, for each bin
};

}  // namespace tcim
