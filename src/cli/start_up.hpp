// Starting MPI, in a way that leaves no user guessing.
#pragma once

#include <memory>

#include "cli/console.hpp"
#include "tcim/launch.hpp"

namespace tcim {

// Whether this is the copy that prints, as far as can be told without MPI.
bool is_first_copy();

// Says what to do if the other ranks are slow to come, as they never do for a shell in a job step.
std::unique_ptr<Launch> start_up(Console& console);

}  // namespace tcim
