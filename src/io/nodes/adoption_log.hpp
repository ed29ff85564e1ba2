// A log of who adopted what, and when.
#pragma once

#include "io/nodes/node_file.hpp"

namespace tcim {

struct Adopted {
  NodeId user;
  std::uint32_t item;
  double time;
};

// No order of the rows shows in it.
struct AdoptionLog {
  Buffer<Adopted> adoptions;  // Each user's first of each item, by user and then by item.
  std::uint32_t items = 0;    // They are numbered in the order of a hash of the name and the seed.
  std::uint64_t unknown_users = 0;
  bool has_dates = false;
};

// `columns` is empty, or has the item's, the user's and the time's.
AdoptionLog read_log(TextInput& input, const GraphData& graph, std::span<const std::string> columns,
                     std::uint64_t seed);

}  // namespace tcim
