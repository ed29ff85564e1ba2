// A hard limit on this process's memory. Forecasts refuse most jobs that cannot fit, early and with advice;
// this limit catches whatever they miss.
//
// Each large Buffer checks it before growing, and long work checks it when reporting progress. It counts
// committed memory, touched or not, so an allocation that was allowed cannot pass the limit later.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "base/stopwatch.hpp"

namespace tcim {

class MemoryCeiling {
 public:
  // The limit holds until the object is destroyed. `refusal` returns the text of the error.
  MemoryCeiling(std::uint64_t bytes, std::function<std::string()> refusal);
  MemoryCeiling(const MemoryCeiling&) = delete;
  MemoryCeiling& operator=(const MemoryCeiling&) = delete;
  ~MemoryCeiling();

  // These do nothing where none is in force.
  static bool is_in_force();
  static void move_to(std::uint64_t bytes);

  // Throws RunError unless that many more bytes fit.
  static void make_room(std::uint64_t bytes);

  // Throws if the limit has been passed. Asking the kernel is slow, so it asks at most once a millisecond.
  static void check_periodically();

 private:
  std::uint64_t bytes_;
  std::function<std::string()> refusal_;
  std::uint64_t idle_bytes_;  // committed but untouched at the start, such as the stacks of MPI's threads
  MemoryCeiling* outer_;
  Stopwatch since_check_;
};

// This process's resident anonymous memory, and the peak of all its resident memory.
std::uint64_t private_bytes();
std::uint64_t peak_bytes();

// What the machine could give without swapping; 0 if unknown.
std::uint64_t available_bytes();

}  // namespace tcim
