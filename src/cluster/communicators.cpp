#include "cluster/communicators.hpp"

#include <algorithm>

#include "cluster/cluster.hpp"
#include "tcim/mpi.hpp"

namespace tcim {
namespace {

void combine_roll_calls(void* others, void* own, int* count, MPI_Datatype* /*type*/) {
  for (int roll = 0; roll < *count; ++roll) {
    const RollCall& from = static_cast<const RollCall*>(others)[roll];
    RollCall& to = static_cast<RollCall*>(own)[roll];
    for (std::size_t i = 0; i < to.least.size(); ++i) to.least[i] = std::min(to.least[i], from.least[i]);
    for (std::size_t i = 0; i < to.most.size(); ++i) to.most[i] = std::max(to.most[i], from.most[i]);
    for (std::size_t i = 0; i < to.sums.size(); ++i) to.sums[i] += from.sums[i];
  }
}

}  // namespace

Communicators::Communicators(MPI_Comm parent) {
  MPI_Comm_dup(parent, &all);
  // An error inside MPI leaves no way to agree on anything, so it ends the job.
  MPI_Comm_set_errhandler(all, MPI_ERRORS_ARE_FATAL);
  alarm = Alarm(all);
  MPI_Type_contiguous(sizeof(RollCall) / sizeof(std::uint64_t), MPI_UINT64_T, &roll_type);
  MPI_Type_commit(&roll_type);
  MPI_Op_create(combine_roll_calls, 1, &roll_operation);
  MPI_Comm_split_type(all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int machine_rank = 0;
  MPI_Comm_rank(machine, &machine_rank);
  MPI_Comm_split(all, machine_rank == 0 ? 0 : MPI_UNDEFINED, 0, &leaders);
}

Communicators::~Communicators() {
  // A caller's objects may outlive its MPI_Finalize, after which no handle may be freed.
  int finalized = 0;
  MPI_Finalized(&finalized);
  if (finalized != 0) return;
  free_retired_windows(static_cast<int>(retired_windows.size()));
  MPI_Op_free(&roll_operation);
  MPI_Type_free(&roll_type);
  for (MPI_Comm* communicator : {&leaders, &machine, &all}) {
    if (*communicator != MPI_COMM_NULL) MPI_Comm_free(communicator);
  }
}

void Communicators::free_retired_windows(int count) {
  for (MPI_Win& window : std::span(retired_windows).first(count)) {
    if (window != MPI_WIN_NULL) MPI_Win_free(&window);
  }
  retired_windows.erase(retired_windows.begin(), retired_windows.begin() + count);
}

void broadcast_in_pieces(std::span<std::byte> bytes, int root, MPI_Comm communicator,
                         std::size_t piece_bytes) {
  for (std::size_t done = 0; done < bytes.size(); done += piece_bytes) {
    const auto count = static_cast<int>(std::min(piece_bytes, bytes.size() - done));
    MPI_Bcast(bytes.data() + done, count, MPI_BYTE, root, communicator);
  }
}

Context context_on(MPI_Comm communicator) {
  return {Callbacks{}, std::make_shared<Cluster>(std::make_unique<Communicators>(communicator))};
}

}  // namespace tcim
