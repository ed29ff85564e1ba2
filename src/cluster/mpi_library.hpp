// The MPI that tcim was built with, if any. cluster/mpi/ or cluster/serial/ implements this, and Launch.
#pragma once

#include <string>

#include "tcim/context.hpp"

namespace tcim {

// Such as "Open MPI v4.1.4"; empty without MPI.
std::string mpi_version();

bool mpi_is_running();

// As context_on(), for the Fortran handle of a communicator, which is what other languages pass.
Context context_on_handle(int communicator);

}  // namespace tcim
