// When each side starts, and when counting ends, in whole numbers.
//
// An edge takes a whole number of steps. Time is counted in ticks, two to a step: an odd tick is a whole
// number of steps plus the fraction of a step that the head start has. So a seed at distance d from a node
// arrives at the tick 2d if it is the rival's and start + 2d if it is ours, and comparing ticks is exact.
#pragma once

#include <optional>

#include "graph/graph_data.hpp"

namespace tcim {

struct Timing {
  static constexpr std::uint64_t kNever = std::uint64_t{1} << 63;

  std::uint64_t start = 0;      // The tick at which our seeds start.
  std::uint64_t last = kNever;  // The last tick that counts.
  bool has_lengths = false;     // Whether lengths differ. If not, every edge takes one step.
  double step = 1;              // One step, in the user's unit of time.
  double head_start = 0;        // Both are as the user gave them.
  std::optional<double> deadline = {};

  // Both times are 0 or more.
  static Timing of(const LengthScale& lengths, std::optional<double> deadline, double head_start);

  bool has_deadline() const { return last != kNever; }
  bool starts_too_late() const { return start > last; }
  bool counts_only_steps() const { return start == 0 && !has_deadline() && !has_lengths; }
};

}  // namespace tcim
