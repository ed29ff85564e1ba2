#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "tcim/context.hpp"

namespace tcim {

// Reports progress from a loop whose steps are too small to report one by one.
class ProgressTicker {
 public:
  static constexpr std::uint64_t kStride = std::uint64_t{1} << 18;

  ProgressTicker(const Callbacks& callbacks, std::string_view phase, std::uint64_t total)
      : callbacks_(callbacks), progress_{phase, 0, total} {}

  // Counts steps that take time but bring `done` no further.
  void work(std::uint64_t steps = 1) {
    steps_ += steps;
    if (steps_ < kStride) return;
    steps_ = 0;
    callbacks_.progress(progress_);
  }

  void advance(std::uint64_t units = 1) {
    progress_.done += units;
    work(units);
  }

  // Calls step(i) for each i below `count`, with no cost per step.
  template <class Step>
  void repeat(std::uint64_t count, Step step) {
    for (std::uint64_t first = 0; first < count; first += kStride) {
      const std::uint64_t last = std::min(count, first + kStride);
      for (std::uint64_t i = first; i < last; ++i) step(i);
      work(last - first);
    }
  }

 private:
  const Callbacks& callbacks_;
  Progress progress_;
  std::uint64_t steps_ = 0;
};

}  // namespace tcim
