#pragma once

#include <string>

#include "base/stopwatch.hpp"
#include "tcim/context.hpp"

namespace tcim {

// Notes, progress and errors, on standard error: a bar on a terminal, a line every few seconds in a log.
class Console {
 public:
  Console();

  void note(const std::string& text);
  void error(const std::string& text);
  void progress(const Progress& progress);
  void clear_bar();

 private:
  bool on_terminal_;
  bool bar_is_shown_ = false;
  std::string phase_;
  std::uint64_t phase_total_ = 0;
  std::uint64_t done_at_start_ = 0;
  Stopwatch in_phase_;
  Stopwatch since_shown_;
};

}  // namespace tcim
