// A hard limit on this process's memory. Forecasts refuse most jobs that cannot fit, early and with advice;
// this limit catches whatever they miss.
//
// Each large Buffer checks it before growing, and long work checks it when reporting progress. It counts
// committed memory, touched or not, so an allocation that was allowed cannot pass the limit later.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>

#include "base/stopwatch.hpp"
#include "tcim/error.hpp"

namespace tcim {

// A run that has an answer already may catch this, and end with that.
struct OutOfMemory : RunError {
  using RunError::RunError;
};

class MemoryCeiling {
 public:
  // The limit holds until the object is destroyed. `refusal` returns the text of the error.
  MemoryCeiling(std::uint64_t bytes, std::function<std::string()> refusal);
  MemoryCeiling(const MemoryCeiling&) = delete;
  MemoryCeiling& operator=(const MemoryCeiling&) = delete;
  ~MemoryCeiling();

  // The ceiling of this thread, or null. A helper thread shares that of the thread that it helps.
  static MemoryCeiling* in_force();
  static void share(MemoryCeiling* ceiling);

  // These do nothing where none is in force.
  static bool is_in_force() { return in_force() != nullptr; }
  static void move_to(std::uint64_t bytes);

  // Whether that much spare capacity is small beside the room that is left, so that it does no harm.
  static bool can_spare(std::uint64_t bytes) { return !is_in_force() || bytes < in_force()->room_ / 64; }

  // Throws OutOfMemory unless that many more bytes fit. Other threads wait for room while the lock is held.
  static std::unique_lock<std::mutex> make_room(std::uint64_t bytes);

  // What `commit` commits does not count. It is for memory that stays untouched, such as a thread's stack.
  static void exempt(const std::function<void()>& commit);

  // Throws if the limit has been passed. Asking the kernel is slow, so it asks at most once a millisecond,
  // and far less often while there is much room.
  static void check_periodically();

 private:
  // Asks the kernel, and returns whether that many more bytes fit.
  bool measure(std::uint64_t more_bytes);

  std::uint64_t bytes_;
  std::function<std::string()> refusal_;
  std::uint64_t idle_bytes_;  // committed but untouched at the start, such as the stacks of MPI's threads
  std::atomic<std::uint64_t> room_ = 0;  // when it was last measured
  std::uint64_t granted_ = 0;            // since then
  MemoryCeiling* outer_;
  Stopwatch since_check_;
  std::mutex mutex_;
};

// This process's resident anonymous memory, and the peak of all its resident memory.
std::uint64_t private_bytes();
std::uint64_t peak_bytes();

// What the machine could give without swapping; 0 if unknown.
std::uint64_t available_bytes();

}  // namespace tcim
