#include "simulation/timeline.hpp"

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace tcim {

void Timeline::coarsen() {
  const std::uint64_t factor = width_ == 1 ? 2 : 10;
  width_ *= factor;
  for (std::size_t i = 2; i < sums_.size(); ++i) {
    const Total sum = std::exchange(sums_[i], 0);
    sums_[(i / 2 + factor - 1) / factor * 2 + i % 2] += sum;
  }
}

void Timeline::share_bins_with(Timeline& other) {
  while (width_ != other.width_) (width_ < other.width_ ? *this : other).coarsen();
}

void Timeline::add(Timeline other) {
  share_bins_with(other);
  std::ranges::transform(sums_, other.sums_, sums_.begin(), std::plus());
}

std::vector<Moment> Timeline::finish(Timeline& before, Cluster& cluster, const Timing& timing,
                                     std::uint64_t runs, double unit) {
  for (const std::uint64_t widest = cluster.max_of(std::max(width_, before.width_)); width_ < widest;)
    coarsen();
  share_bins_with(before);
  sum_over_ranks(cluster, sums_);
  sum_over_ranks(cluster, before.sums_);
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

}  // namespace tcim
