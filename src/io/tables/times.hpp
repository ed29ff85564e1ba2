// The times of a log: numbers, or dates by ISO 8601.
#pragma once

#include <optional>
#include <string_view>

namespace tcim {

struct Time {
  enum Kind { Number, Date, DateWithZone };

  double value;  // A date counts the seconds since 1970.
  Kind kind;
};

// Such as "17.5", "2024-03-09" or "2024-03-09T14:30:05.25+01:00".
std::optional<Time> parse_time(std::string_view cell, char decimal_mark);

// A number of the log's own units, or one such as "36h", which counts as a Date. It is above 0.
std::optional<Time> parse_duration(std::string_view text);

}  // namespace tcim
