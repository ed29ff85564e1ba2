#pragma once

#include <string>
#include <vector>

namespace tcim {

/// What seeds are for.
enum class Objective {
  Spread,  ///< To raise our spread.
  Block,   ///< To lower the rival's.
};

/// A number for each of some nodes: what it is worth, or what it costs.
struct NodeTable {
  std::vector<std::string> labels;  ///< The nodes.
  std::vector<double> numbers;      ///< One for each label.
};

}  // namespace tcim
