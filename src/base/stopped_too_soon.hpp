#pragma once

#include "tcim/error.hpp"

namespace tcim {

// A stop that came before any new work was saved. Resuming with the same time limit would get no further.
struct StoppedTooSoon : Stopped {
  using Stopped::Stopped;
};

}  // namespace tcim
