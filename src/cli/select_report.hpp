#pragma once

#include <array>
#include <string_view>

#include "cli/command.hpp"
#include "tcim/select.hpp"

namespace tcim {

// In the order of Algorithm.
inline constexpr std::array<std::string_view, 6> kAlgorithmNames{"tcim", "opim",   "greedy-mc",
                                                                 "celf", "celf++", "single-discount"};

inline std::string_view name_of(Algorithm algorithm) {
  return kAlgorithmNames.at(static_cast<std::size_t>(algorithm));
}

// Adds a selection to the report, as text and as JSON.
void report_selection(const Graph& graph, const SelectOptions& options, const Selection& selection,
                      Report& report);

// The table of the text result, for spreadsheets.
std::string gains_csv(const Selection& selection);

}  // namespace tcim
