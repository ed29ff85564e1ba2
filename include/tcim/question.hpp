#pragma once

#include <string>
#include <vector>

namespace tcim {

/// What seeds are for.
enum class Objective {
  Spread,  ///< To raise our spread.
  Block,   ///< To lower the rival's.
};

/// How a node is won over.
enum class Diffusion {
  Cascade,    ///< Independent cascade: each edge has one chance.
  Threshold,  ///< Linear threshold: the weights of a node's active in-neighbours add up.
};

/// A number for each of some nodes: what it is worth, or what it costs.
struct NodeTable {
  std::vector<std::string> labels;  ///< The nodes.
  std::vector<double> numbers;      ///< One for each label.
};

}  // namespace tcim
