#include "cluster/mpi_library.hpp"

#include <algorithm>

#include "cluster/cluster.hpp"
#include "cluster/mpi/mpi_communicators.hpp"
#include "tcim/mpi.hpp"

namespace tcim {

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::string version(text.data());
  std::replace(version.begin(), version.end(), '\t', ' ');  // as MPICH has one
  return version.substr(0, version.find_first_of(",\n"));
}

bool mpi_is_running() {
  int begun = 0;
  int ended = 0;
  MPI_Initialized(&begun);
  MPI_Finalized(&ended);
  return begun != 0 && ended == 0;
}

Context context_on(MPI_Comm communicator) {
  return {Callbacks{}, std::make_shared<Cluster>(std::make_unique<MpiCommunicators>(communicator))};
}

Context context_on_handle(int communicator) { return context_on(MPI_Comm_f2c(communicator)); }

}  // namespace tcim
