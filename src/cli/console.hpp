// What the program says while it runs.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <future>

#include "base/environment.hpp"
#include "base/progress.hpp"
#include "base/text.hpp"
#include "tcim/launch.hpp"

namespace tcim {

inline constexpr double kSecondsBetweenBars = 0.2;
inline constexpr double kSecondsBetweenLines = 5;
inline constexpr std::size_t kBarWidth = 20;

// Under mpirun a rank's standard error is always a pipe; what counts is where mpirun's own goes.
inline bool user_sees_a_terminal() {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return isatty(STDERR_FILENO) != 0;
  std::error_code ignored;
  const std::string target = std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), ignored);
  return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

inline void write(const std::string& text) { std::fputs(text.c_str(), stderr); }

// Notes, progress and errors, on standard error: a bar on a terminal, a line every few seconds in a log.
class Console {
 public:
  Console() : on_terminal_(user_sees_a_terminal()) {}

  void note(const std::string& text) {
    clear_bar();
    write("tcim: " + text + '\n');
  }

  void error(const std::string& text) { note("error: " + text); }

  void progress(const Progress& progress) {
    const double seconds_left = pace_.seconds_left(progress);
    if (since_shown_.seconds() < (on_terminal_ ? kSecondsBetweenBars : kSecondsBetweenLines)) return;
    since_shown_.lap();
    const double total = static_cast<double>(progress.total);
    const double done = static_cast<double>(progress.done);
    const double share = progress.total > 0 ? std::min(1.0, done / total) : 0;
    std::string state = progress.total > 0 ? fmt::format("{:.0f}%", 100 * share) : with_commas(progress.done);
    if (seconds_left > 0) state += fmt::format(", about {} left", in_time(seconds_left));
    if (!on_terminal_) return note(fmt::format("{}: {}", progress.phase, state));
    const std::string bar(static_cast<std::size_t>(share * kBarWidth), '#');
    write(fmt::format("\r\033[K{} [{:{}}] {}", progress.phase, bar, kBarWidth, state));
    bar_is_shown_ = true;
  }

  void clear_bar() {
    if (std::exchange(bar_is_shown_, false)) write("\r\033[K");
  }

 private:
  bool on_terminal_;
  bool bar_is_shown_ = false;
  Pace pace_;
  Stopwatch since_shown_;
};

// Whether this is the copy that prints, as far as can be told without MPI.
inline bool is_first_copy() {
  const std::optional<Launcher> launcher = Launcher::of_this_process();
  return !launcher || launcher->rank == 0;
}

// Starts MPI. Says what to do if the other ranks are slow to come, as they never do for a shell in a job
// step.
inline std::unique_ptr<Launch> start_up(Console& console) {
  if (!Launcher::of_this_process() || !is_first_copy()) return std::make_unique<Launch>();
  std::future<void> watch;  // before the promise, which ends the wait when it goes
  std::promise<void> started;
  watch = std::async(std::launch::async | std::launch::deferred, [&console, end = started.get_future()] {
    if (end.wait_for(std::chrono::seconds(5)) == std::future_status::ready) return;
    console.note(
        fmt::format("waiting for the other ranks to start; if none will, as for a shell in a job step, "
                    "press Ctrl-C and set {}=1",
                    kAloneVariable));
  });
  return std::make_unique<Launch>();
}

}  // namespace tcim
