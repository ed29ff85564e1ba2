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

/// A number for each of some nodes: what it is worth, what it costs, or its chance of being the rival's seed.
struct NodeTable {
  std::vector<std::string> labels;  ///< The nodes.
  std::vector<double> numbers;      ///< One for each label.
};

/// The name of a group, such as a department, for each of some nodes.
struct NodeGroups {
  std::vector<std::string> labels;  ///< The nodes.
  std::vector<std::string> names;   ///< One for each label.
};

}  // namespace tcim
