// The words that the library and its front ends share for options.
//
// Only a front end knows how an option is spelled. So a message marks one as <<max_samples>> or
// <<probability=column>>, by its field's name, and the marks are replaced on the way out of the library.
#pragma once

#include <array>
#include <string>
#include <string_view>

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

}  // namespace tcim
