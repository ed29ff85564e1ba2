// The meaning of the values in ReadOptions.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "tcim/graph.hpp"

namespace tcim {

inline constexpr std::array<std::string_view, 12> kFormatNames{
    "auto",          "edge-list", "adjacency-list", "adjacency-matrix", "sif",
    "matrix-market", "metis",     "pajek",          "graphml",          "gexf",
    "gml",           "hdf5"};

// In the order of ProbabilityRule::Name.
inline constexpr std::array<std::string_view, 5> kRuleNames{"auto", "weighted-cascade", "column",
                                                            "normalized", "trivalency"};

inline void check_columns(const std::vector<std::string>& columns) {
  if (columns.size() == 1 || columns.size() > 3) {
    refuse("<<columns>> takes SOURCE,TARGET or SOURCE,TARGET,VALUE, not {}",
           counted(columns.size(), "column"));
  }
  for (const std::string& column : columns) {
    if (column.empty()) refuse("<<columns>> has an empty entry; give each column a name or a number from 1");
    if (std::ranges::count(columns, column) > 1) refuse("<<columns>> names '{}' twice", column);
  }
}

struct ProbabilityRule {
  enum Name { Auto, WeightedCascade, Column, Normalized, Trivalency, Constant };

  Name name = Auto;
  double constant = 0;  // Constant only

  // Refuses text that is neither a rule's name nor a number in [0, 1].
  static ProbabilityRule parse(std::string_view text) {
    const auto* const named = std::ranges::find(kRuleNames, text);
    if (named != kRuleNames.end()) return {static_cast<Name>(named - kRuleNames.begin())};
    const std::optional<double> number = parse_real(text);
    if (!number || *number < 0 || *number > 1) {
      refuse("<<probability>> must be {}, or a number in [0, 1], not '{}'", fmt::join(kRuleNames, ", "),
             text);
    }
    return {Constant, *number};
  }

  // As ReadOptions::probability names it.
  std::string text() const {
    return name == Constant ? fmt::format("{}", constant) : std::string(kRuleNames[name]);
  }

  bool uses_values() const { return name == Column || name == Normalized; }
};

inline constexpr std::string_view kNoLengths = "none";

inline constexpr std::string_view kNoMarkers = "none";

inline bool reads_lengths(const ReadOptions& options) {
  return !options.lengths.empty() && options.lengths != kNoLengths;
}

// With the names of rules and formats in lower case. Refuses bad values, before any long work.
[[nodiscard]] inline ReadOptions checked_options(ReadOptions options) {
  options.probability = lower_case(options.probability);
  options.format = lower_case(options.format);
  ProbabilityRule::parse(options.probability);
  if (std::ranges::find(kFormatNames, options.format) == kFormatNames.end()) {
    refuse("<<format>> must be one of {}, not '{}'", fmt::join(kFormatNames, ", "), options.format);
  }
  if (options.labels != "names" && options.labels != "ids")
    refuse("<<labels>> must be names or ids, not '{}'", options.labels);
  if (const std::string name = lower_case(options.encoding); name == "utf-8" || name == "utf8")
    options.encoding.clear();
  check_columns(options.columns);
  return options;
}

}  // namespace tcim
