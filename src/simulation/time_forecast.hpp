#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/stopwatch.hpp"
#include "cluster/call.hpp"

namespace tcim {

inline constexpr const char* kRunsAdvice = "fewer <<runs>> or more ranks are quicker";

// Reports a phase's progress, assuming that all ranks keep rank 0's pace, and warns early if it will be long.
class TimeForecast {
 public:
  // `total` is the work of all ranks, or 0 if unknown. `remedy` ends the note about a long phase.
  TimeForecast(const Call& call, std::string_view phase, double total, std::string remedy);

  // This rank has done that much more. Any thread may say so.
  void advance(std::uint64_t work);

 private:
  const Call& call_;
  std::string_view phase_;
  double total_;
  std::string remedy_;
  std::atomic<std::uint64_t> own_work_ = 0;
  Stopwatch clock_;
  double next_report_ = 0;
  bool warned_ = false;
};

}  // namespace tcim
