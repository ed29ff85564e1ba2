#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "base/stopwatch.hpp"
#include "tcim/context.hpp"

namespace tcim {

// Follows a run's progress, to tell one that was stopped too soon how much time would get it further.
class TimeNeeded {
 public:
  // This must outlive the callbacks.
  Callbacks watching(Callbacks callbacks) {
    callbacks.progress = [this, show = callbacks.progress](const Progress& progress) {
      const double now = clock_.seconds();
      if (progress.phase != phase_ || progress.done < first_done_) {
        phase_ = progress.phase;
        phase_start_ = now;
        first_done_ = progress.done;
      }
      const bool has_pace = progress.done > first_done_ && progress.total > progress.done;
      phase_end_ =
          now + (has_pace ? (now - phase_start_) * static_cast<double>(progress.total - progress.done) /
                                static_cast<double>(progress.done - first_done_)
                          : 0);
      show(progress);
    };
    return callbacks;
  }

  // Twice what it takes to the end of the present phase, as others may follow.
  double seconds() const { return std::ceil(2 * std::max(phase_end_, clock_.seconds())); }

 private:
  Stopwatch clock_;
  std::string phase_;
  double phase_start_ = 0;
  double phase_end_ = 0;
  std::uint64_t first_done_ = 0;
};

}  // namespace tcim
