#include "cli/console.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "base/text.hpp"

namespace tcim {
namespace {

constexpr double kSecondsBetweenBars = 0.2;
constexpr double kSecondsBetweenLines = 5;
constexpr std::size_t kBarWidth = 20;

// Under mpirun a rank's standard error is always a pipe; what counts is where mpirun's own goes.
bool user_sees_a_terminal() {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return isatty(STDERR_FILENO) != 0;
  std::error_code ignored;
  const std::string target = std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), ignored);
  return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

void write(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

Console::Console() : on_terminal_(user_sees_a_terminal()) {}

void Console::note(const std::string& text) {
  clear_bar();
  write("tcim: " + text + '\n');
}

void Console::error(const std::string& text) { note("error: " + text); }

void Console::progress(const Progress& progress) {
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

void Console::clear_bar() {
  if (std::exchange(bar_is_shown_, false)) write("\r\033[K");
}

}  // namespace tcim
