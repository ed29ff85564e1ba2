// The words that the library and its front ends share for options.
//
// Only a front end knows how an option is spelled. So a message marks one as <<max_samples>> or
// <<probability=column>>, by its field's name, and the marks are replaced on the way out of the library.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "tcim/compare.hpp"
#include "tcim/error.hpp"

namespace tcim {

// Replaces the marks, and escapes what a quoted label could make a terminal do. An empty `spelling` gives the
// words of C++.
std::string spell_options(std::string_view message, const Spelling& spelling);

// The Spelling that leaves each mark as it was.
std::string as_mark(std::string_view option, std::string_view value);

inline constexpr std::array<std::string_view, 12> kFormatNames{
    "auto",          "edge-list", "adjacency-list", "adjacency-matrix", "sif",
    "matrix-market", "metis",     "pajek",          "graphml",          "gexf",
    "gml",           "hdf5"};

// In the order of Algorithm.
inline constexpr std::array<std::string_view, 10> kAlgorithmNames{
    "tcim",   "opim",     "greedy-mc", "celf",  "celf++", "single-discount",
    "degree", "pagerank", "proximity", "random"};

inline std::string_view name_of(Algorithm algorithm) {
  return kAlgorithmNames.at(static_cast<std::size_t>(algorithm));
}

inline std::string name_of(const Contender& contender) {
  return contender.name.empty() && contender.algorithm ? std::string(name_of(*contender.algorithm))
                                                       : contender.name;
}

inline bool picks_by_simulation(Algorithm algorithm) {
  return algorithm == Algorithm::GreedyMc || algorithm == Algorithm::Celf ||
         algorithm == Algorithm::CelfPlusPlus;
}

// These and the heuristics give no guarantee.
inline bool is_baseline(Algorithm algorithm) {
  return algorithm != Algorithm::Tcim && algorithm != Algorithm::Opim;
}

}  // namespace tcim
