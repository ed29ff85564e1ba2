#pragma once

#include <mpi.h>

#include "tcim/context.hpp"

namespace tcim {

/// A context on a copy of `communicator`. All its ranks must make the same tcim calls with the same
/// options, and destroy their graphs, in the same order.
TCIM_API Context context_on(MPI_Comm communicator);

}  // namespace tcim
