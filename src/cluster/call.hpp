#pragma once

#include <string>
#include <string_view>

#include "cluster/cluster.hpp"
#include "tcim/context.hpp"

namespace tcim {

// One call into the library, as every room sees it: the ranks, and the caller's hooks made safe for any rank
// to use. Only rank 0 is heard, notes have their options spelled, and progress is a moment to give up.
struct Call {
  // If the call `can_save`, a wish to cancel it counts as a wish to stop, so that no work is lost.
  Call(Cluster& ranks, const Callbacks& callers = {}, bool can_save = false);

  Cluster& cluster;
  Callbacks callbacks;

  void note(const std::string& text) const { callbacks.note(text); }

  // Throws if the call is cancelled, or if another rank has failed.
  void progress(std::string_view phase, std::uint64_t done, std::uint64_t total) const {
    callbacks.progress({phase, done, total});
  }

  // Likewise, and also at a wish to stop: so it is for work that has nothing unsaved to lose.
  void stop_if_asked() const;

  // What to tell the caller of a call that stops now, with all its work saved.
  Stopped stopped() const;
  mutable bool has_new_work = false;  // beyond what its checkpoint held
};

}  // namespace tcim
