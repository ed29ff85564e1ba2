#pragma once

#include <string>

#include "base/stopwatch.hpp"
#include "tcim/context.hpp"

namespace tcim {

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
