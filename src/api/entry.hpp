// The one way into the library, and out of it.
#pragma once

#include "cluster/call.hpp"
#include "tcim/report.hpp"

namespace tcim {

// With a cluster of this process alone, where it had none.
Context with_cluster(Context context);

struct CallTerms {
  std::optional<std::uint64_t> memory = {};  // the most that one machine may use
  // The threads of each rank. Without these terms, a call has those of any call around it, or one.
  struct Threads {
    std::optional<std::uint64_t> count;  // By default, the rank's share of the cores.
    bool notes_idle_cores = false;
  };
  std::optional<Threads> threads = {};
  bool can_save = false;
  std::optional<double> time_limit = {};
};

// Runs `work` on all ranks of the context, which fail together.
void run_call(const Context& context, const std::function<void(const Call&)>& work,
              const CallTerms& terms = {});

// Fills in what every call's Effort has. All ranks do so together.
void complete_effort(Cluster& cluster, double seconds, Effort& effort);

}  // namespace tcim
