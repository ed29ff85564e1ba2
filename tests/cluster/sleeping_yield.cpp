// Preloaded into the ranks that the tests start, which are more than there are cores. A waiting rank of Open
// MPI 4 calls sched_yield in a loop, and on a busy machine that takes the time of the very rank that it waits
// for.
#include <ctime>

extern "C" [[gnu::visibility("default")]] int sched_yield() {
  const timespec pause{.tv_sec = 0, .tv_nsec = 10'000};
  nanosleep(&pause, nullptr);
  return 0;
}
