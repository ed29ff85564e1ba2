#pragma once

#include <string>

namespace tcim {

// Such as "Open MPI v4.1.4".
std::string mpi_version();

}  // namespace tcim
