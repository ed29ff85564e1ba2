#pragma once

#include "base/text.hpp"
#include "cluster/call.hpp"

namespace tcim {

inline constexpr const char* kRunsAdvice = "fewer <<runs>> or more ranks are quicker";

inline constexpr double kSecondsBetweenReports = 0.1;
inline constexpr double kSecondsToJudge = 1;
inline constexpr double kLongSeconds = 600;

inline std::uint64_t as_count(double amount) { return static_cast<std::uint64_t>(std::min(amount, 0x1p63)); }

// Reports a phase's progress, assuming that all ranks keep rank 0's pace, and warns early if it will be long.
class TimeForecast {
 public:
  // `total` is the work of all ranks, or 0 if unknown. `remedy` ends the note about a long phase.
  TimeForecast(const Call& call, std::string_view phase, double total, std::string remedy)
      : call_(call), phase_(phase), total_(total), remedy_(std::move(remedy)) {}

  // This rank has done that much more. Any thread may say so.
  void advance(std::uint64_t work) {
    own_work_.fetch_add(work, std::memory_order_relaxed);
    if (!check_in()) return;
    const double seconds = clock_.seconds();
    if (seconds < next_report_) return;
    next_report_ = seconds + kSecondsBetweenReports;
    double done = static_cast<double>(own_work_) * call_.cluster.ranks();
    if (total_ > 0) done = std::min(done, total_);
    call_.progress(phase_, as_count(done), as_count(total_));

    if (warned_ || seconds < kSecondsToJudge || done == 0 || seconds / done * total_ < kLongSeconds) return;
    warned_ = true;
    call_.warn(fmt::format("at this pace, {} will take about {}; {}", phase_,
                           in_time(seconds / done * total_), remedy_));
  }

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
