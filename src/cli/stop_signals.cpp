#include "cli/stop_signals.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>

namespace tcim {
namespace {

std::atomic<bool> signalled = false;

constexpr std::array kSignals{SIGUSR1, SIGTERM, SIGINT};

void mask_signals(int how) {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : kSignals) sigaddset(&set, signal);
  pthread_sigmask(how, &set, nullptr);
}

void catch_as_request(int signal) {
  struct sigaction action {};
  action.sa_handler = [](int) { signalled = true; };
  action.sa_flags = static_cast<int>(SA_RESTART | (signal == SIGINT ? SA_RESETHAND : 0));
  sigaction(signal, &action, nullptr);
}

}  // namespace

void hold_stop_signals() { mask_signals(SIG_BLOCK); }

void release_stop_signals(bool as_requests) {
  if (as_requests) std::for_each(kSignals.begin(), kSignals.end(), catch_as_request);
  mask_signals(SIG_UNBLOCK);
}

bool stop_was_signalled() { return signalled; }

}  // namespace tcim
