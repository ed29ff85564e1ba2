#include "io/tables/times.hpp"

#include <cmath>
#include <ctime>

#include "io/tables/cells.hpp"

namespace tcim {
namespace {

// Takes the parts of a date off its text.
struct DateText {
  std::string_view rest;
  bool is_valid = true;

  bool takes(std::string_view any_of) {
    const bool is_there = !rest.empty() && contains(any_of, rest.substr(0, 1));
    rest.remove_prefix(is_there ? 1 : 0);
    return is_there;
  }

  int number(std::size_t digits, std::uint64_t most) {
    const std::uint64_t value = parse_whole(rest.substr(0, digits)).value_or(most + 1);
    is_valid = is_valid && rest.size() >= digits && value <= most;
    rest.remove_prefix(std::min(digits, rest.size()));
    return static_cast<int>(value);
  }

  int number_after(std::string_view marks, std::uint64_t most) {
    is_valid = takes(marks) && is_valid;
    return number(2, most);
  }

  double day() {
    std::tm date{};
    date.tm_year = number(4, 9999) - 1900;
    const int month = date.tm_mon = number_after("-/", 12) - 1;
    date.tm_mday = number_after("-/", 31);
    const std::time_t seconds = timegm(&date);
    is_valid = is_valid && date.tm_mon == month;  // A day past its month's end has moved to the next.
    return static_cast<double>(seconds);
  }

  double time_of_day() {
    const int hours = number(rest.find(':') == 1 ? 1 : 2, 24);
    const int minutes = 60 * hours + number_after(":", 59);
    double seconds = takes(":") ? number(2, 60) : 0;
    if (takes(".,")) {
      for (double unit = 0.1; !rest.empty() && is_digit(rest[0]); unit /= 10) seconds += unit * number(1, 9);
    }
    return 60 * minutes + seconds;
  }

  // How many seconds it is ahead of UTC.
  int zone() {
    takes(" ");
    if (rest == "Z" || rest == "UTC") rest = {};
    if (rest.empty()) return 0;
    const int sign = rest[0] == '-' ? -1 : 1;
    const int hours = number_after("+-", 23);
    return sign * 60 * (60 * hours + (takes(":") || !rest.empty() ? number(2, 59) : 0));
  }
};

}  // namespace

std::optional<Time> parse_time(std::string_view cell, char decimal_mark) {
  if (const std::optional<double> number = parse_value(cell, decimal_mark))
    return std::isfinite(*number) ? std::optional(Time{*number, Time::Number}) : std::nullopt;
  DateText text{cell};
  Time time{text.day(), Time::Date};
  if (text.takes("T ")) {
    const double seconds = text.time_of_day();
    if (!text.rest.empty()) time.kind = Time::DateWithZone;
    time.value = time.value - text.zone() + seconds;
  }
  return text.is_valid && text.rest.empty() ? std::optional(time) : std::nullopt;
}

std::optional<Time> parse_duration(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits{
      {{"", 1}, {"s", 1}, {"min", 60}, {"h", 3600}, {"d", 86400}, {"w", 604800}}};
  for (const auto& [unit, seconds] : kUnits) {
    if (!text.ends_with(unit)) continue;
    const double count = parse_real(trimmed(text.substr(0, text.size() - unit.size()))).value_or(0);
    if (count > 0) return Time{count * seconds, unit.empty() ? Time::Number : Time::Date};
  }
  return std::nullopt;
}

}  // namespace tcim
