#pragma once

#include "simulation/simulator.hpp"
#include "tcim/evaluate.hpp"

namespace tcim {

// What each side gains at each time, summed over the worlds. It keeps a bin for each tick while that is few,
// and then for every 1, 10, 100, ... steps. A bin ends on a whole step, so each row is exact for its time.
class Timeline {
 public:
  void add(std::uint64_t tick, const Holdings& gained) {
    while (bin_of(tick) > kLastBin) coarsen();
    sums_[2 * bin_of(tick)] += gained.ours;
    sums_[2 * bin_of(tick) + 1] += gained.rivals;
  }

  void add(Timeline other);

  // Over all ranks. Holdings of kWholeNode are worth `unit`. `before` is without the seeds.
  std::vector<Moment> finish(Timeline& before, Cluster& cluster, const Timing& timing, std::uint64_t runs,
                             double unit);

 private:
  static constexpr std::uint64_t kLastBin = 2000;

  std::uint64_t bin_of(std::uint64_t tick) const { return width_ == 1 ? tick : (tick + width_ - 1) / width_; }
  void coarsen();
  // Makes the finer of the two as coarse as the other.
  void share_bins_with(Timeline& other);

  std::uint64_t width_ = 1;                                           // in ticks
  std::vector<Total> sums_ = std::vector<Total>(2 * (kLastBin + 1));  // ours and the rival's, for each bin
};

}  // namespace tcim
