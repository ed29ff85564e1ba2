#pragma once

#include <string>
#include <string_view>

#include "cluster/cluster.hpp"
#include "tcim/context.hpp"

namespace tcim {

// What long work needs around it: the ranks, and a way to talk to the caller. Any rank may call note() and
// progress(); only rank 0 is heard.
struct Call {
  Cluster& cluster;
  Callbacks callbacks;

  void note(const std::string& text) const {
    if (cluster.is_root()) callbacks.note(text);
  }

  void progress(std::string_view phase, std::uint64_t done, std::uint64_t total) const {
    if (cluster.is_root()) callbacks.progress({phase, done, total});
  }
};

}  // namespace tcim
