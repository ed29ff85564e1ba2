// The parts of Launch that are the same with MPI and without.
#include "tcim/launch.hpp"

#include "base/text.hpp"

namespace tcim {

Context Launch::context() const {
  if (!refusal_.empty()) refuse("{}", refusal_);
  return {{}, cluster_};
}

bool Launch::speaks() const { return speaks_; }

}  // namespace tcim
