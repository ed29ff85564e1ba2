#include "cli/stop_signals.hpp"

#include <array>
#include <atomic>
#include <csignal>

#include "base/output_file.hpp"

namespace tcim {
namespace {

std::atomic<bool> signalled = false;

constexpr std::array kSignals{SIGUSR1, SIGTERM, SIGINT};

void mask_signals(int how, std::span<const int> signals = kSignals) {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : signals) sigaddset(&set, signal);
  pthread_sigmask(how, &set, nullptr);
}

void ask_for_stop(int) { signalled = true; }

void tidy_up_and_end(int signal) {
  OutputFile::remove_newest_temporary();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void hold_early_warning() { mask_signals(SIG_BLOCK, std::array{SIGUSR1}); }

void hold_stop_signals() { mask_signals(SIG_BLOCK); }

void release_stop_signals(bool as_requests) {
  for (const int signal : kSignals) {
    struct sigaction action {};
    // SIGUSR1 is a scheduler's early warning: a job that cannot save had better use the time that is left.
    action.sa_handler = as_requests ? ask_for_stop : signal == SIGUSR1 ? SIG_IGN : tidy_up_and_end;
    action.sa_flags = static_cast<int>(SA_RESTART | (signal == SIGINT ? SA_RESETHAND : 0));
    sigaction(signal, &action, nullptr);
  }
  mask_signals(SIG_UNBLOCK);
}

bool stop_was_signalled() { return signalled; }

}  // namespace tcim
