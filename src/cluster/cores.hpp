// How many threads a rank starts by default: its share of the cores that it may really use.
#pragma once

#include <string>

#include "cluster/cluster.hpp"

namespace tcim {

inline constexpr unsigned kMostThreads = 4096;

struct CoreShare {
  unsigned threads;
  // Empty, unless a launcher's binding leaves half of the machine's cores idle, or more.
  std::string idle_note;
};

// All ranks call it together.
CoreShare share_of_cores(Cluster& cluster);

}  // namespace tcim
