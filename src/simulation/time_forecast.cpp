#include "simulation/time_forecast.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace tcim {
namespace {

constexpr double kSecondsBetweenReports = 0.1;
constexpr double kSecondsToJudge = 1;
constexpr double kLongSeconds = 600;

std::uint64_t as_count(double amount) { return static_cast<std::uint64_t>(std::min(amount, 0x1p63)); }

}  // namespace

TimeForecast::TimeForecast(const Call& call, std::string_view phase, double total, std::string remedy)
    : call_(call), phase_(phase), total_(total), remedy_(std::move(remedy)) {}

void TimeForecast::advance(std::uint64_t work) {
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
  call_.warn(fmt::format("at this pace, {} will take about {}; {}", phase_, in_time(seconds / done * total_),
                         remedy_));
}

}  // namespace tcim
