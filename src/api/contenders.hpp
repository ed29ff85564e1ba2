// The contenders of a comparison, as a front end names them.
#pragma once

#include <filesystem>

#include "tcim/compare.hpp"

namespace tcim {

// Its seeds may still be in a file, which is read once there is a graph.
struct GivenContender {
  Contender contender;
  std::filesystem::path file = {};
};

// Gives each file that has no name the shortest that sets it apart: its stem, its name, or its path.
void name_after_files(std::span<GivenContender> all);

}  // namespace tcim
