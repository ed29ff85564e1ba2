// Timing work, and reporting how far it has come.
#pragma once

#include <algorithm>
#include <chrono>

#include "tcim/context.hpp"

namespace tcim {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  // The seconds so far; counting then starts again.
  double lap() {
    const double elapsed = seconds();
    start_ = Clock::now();
    return elapsed;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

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

// Estimates how long the present phase will still take, from its progress so far.
class Pace {
 public:
  // Returns 0 while that is unknown.
  double seconds_left(const Progress& progress) {
    if (progress.phase != phase_ || progress.total != total_ || progress.done < first_done_) {
      phase_ = progress.phase;
      total_ = progress.total;
      first_done_ = progress.done;
      clock_.lap();
    }
    if (progress.done == first_done_ || progress.done >= progress.total) return 0;
    return clock_.seconds() * static_cast<double>(progress.total - progress.done) /
           static_cast<double>(progress.done - first_done_);
  }

 private:
  std::string phase_;
  std::uint64_t total_ = 0;
  std::uint64_t first_done_ = 0;
  Stopwatch clock_;
};

}  // namespace tcim
