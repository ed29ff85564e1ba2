#pragma once

namespace tcim {

// Runs one command on all ranks, and returns the exit status.
int run_program(int argc, const char* const* argv);

}  // namespace tcim
