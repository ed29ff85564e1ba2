#pragma once

#include <string>

#include "cli/pace.hpp"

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
  Pace pace_;
  Stopwatch since_shown_;
};

}  // namespace tcim
