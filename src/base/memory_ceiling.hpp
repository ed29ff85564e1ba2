// A limit on this process's memory that holds whatever the code above does. Forecasts refuse most jobs that
// cannot fit, early and with good advice; this is for all that no forecast sees.
//
// Each large Buffer asks before it grows, and long work asks whenever it reports progress. What counts is
// what the kernel has promised to the process, touched or not, so nothing that was allowed can pass the limit
// later.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "base/stopwatch.hpp"

namespace tcim {

class MemoryCeiling {
 public:
  // In force until it is destroyed. `refusal` words the error.
  MemoryCeiling(std::uint64_t bytes, std::function<std::string()> refusal);
  MemoryCeiling(const MemoryCeiling&) = delete;
  MemoryCeiling& operator=(const MemoryCeiling&) = delete;
  ~MemoryCeiling();

  // These do nothing where none is in force.
  static bool is_in_force();
  static void move_to(std::uint64_t bytes);

  // Throws RunError unless that many more bytes fit.
  static void make_room(std::uint64_t bytes);

  // Throws if it has been passed. Asking the kernel is slow, so of many calls in a millisecond only one does.
  static void look_now_and_then();

 private:
  std::uint64_t bytes_;
  std::function<std::string()> refusal_;
  std::uint64_t idle_bytes_;  // promised and untouched at the start, such as the stacks of MPI's threads
  MemoryCeiling* outer_;
  Stopwatch since_look_;
};

// Of this process: what it holds that is neither a file's nor shared, and the most that it has held at once.
std::uint64_t private_bytes();
std::uint64_t peak_bytes();

// What the machine could give without swapping; 0 if unknown.
std::uint64_t available_bytes();

}  // namespace tcim
