// The meaning of the values in ReadOptions.
#pragma once

#include <string>
#include <string_view>

#include "tcim/graph.hpp"

namespace tcim {

struct ProbabilityRule {
  enum Name { Auto, WeightedCascade, Column, Normalized, Trivalency, Constant };

  Name name = Auto;
  double constant = 0;  // Constant only

  // Refuses text that is neither a rule's name nor a number in [0, 1].
  static ProbabilityRule parse(std::string_view text);

  // As ReadOptions::probability names it.
  std::string text() const;

  bool uses_values() const { return name == Column || name == Normalized; }
};

inline constexpr std::string_view kNoLengths = "none";

inline constexpr std::string_view kNoMarkers = "none";

inline bool reads_lengths(const ReadOptions& options) {
  return !options.lengths.empty() && options.lengths != kNoLengths;
}

// With the names of rules and formats in lower case. Refuses bad values, before any long work.
[[nodiscard]] ReadOptions checked_options(ReadOptions options);

}  // namespace tcim
