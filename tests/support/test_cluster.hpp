#pragma once

#include "cluster/job.hpp"

namespace tcim {

// All the ranks of this test run. CTest runs suites named Distributed* on several.
const std::shared_ptr<Cluster>& all_ranks();

inline Job job_on_all_ranks() { return {*all_ranks(), {}}; }

inline Job job_alone() {
  static Cluster alone;
  return {alone, {}};
}

}  // namespace tcim
