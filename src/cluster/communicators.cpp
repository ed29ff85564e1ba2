#include "cluster/communicators.hpp"

#include <algorithm>

#include "cluster/cluster.hpp"
#include "tcim/mpi.hpp"

namespace tcim {
namespace {

void combine_statuses(void* others, void* own, int* count, MPI_Datatype* /*type*/) {
  for (int message = 0; message < *count; ++message) {
    const StatusMessage& from = static_cast<const StatusMessage*>(others)[message];
    StatusMessage& to = static_cast<StatusMessage*>(own)[message];
    to.first_failed_rank = std::min(to.first_failed_rank, from.first_failed_rank);
    to.retired_windows = std::min(to.retired_windows, from.retired_windows);
    for (std::size_t i = 0; i < to.maxima.size(); ++i) to.maxima[i] = std::max(to.maxima[i], from.maxima[i]);
    for (std::size_t i = 0; i < to.sums.size(); ++i) to.sums[i] += from.sums[i];
  }
}

// The ranks 1, 2, 4, ... after this one, or before it if `direction` is -1.
std::vector<int> neighbours(MPI_Comm communicator, int direction) {
  int rank = 0;
  int ranks = 1;
  MPI_Comm_rank(communicator, &rank);
  MPI_Comm_size(communicator, &ranks);
  std::vector<int> found;
  for (int step = 1; step < ranks; step *= 2) found.push_back((rank + ranks + direction * step) % ranks);
  return found;
}

}  // namespace

Communicators::Communicators(MPI_Comm parent) {
  MPI_Comm_dup(parent, &all);
  // An error inside MPI leaves no way to agree on anything, so it ends the job.
  MPI_Comm_set_errhandler(all, MPI_ERRORS_ARE_FATAL);
  MPI_Type_contiguous(sizeof(StatusMessage) / sizeof(std::uint64_t), MPI_UINT64_T, &status_type);
  MPI_Type_commit(&status_type);
  MPI_Op_create(combine_statuses, 1, &status_operation);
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
  MPI_Op_free(&status_operation);
  MPI_Type_free(&status_type);
  for (MPI_Comm* communicator : {&leaders, &machine, &all}) {
    if (*communicator != MPI_COMM_NULL) MPI_Comm_free(communicator);
  }
}

bool Communicators::has_failure_notice() const {
  int found = 0;
  MPI_Iprobe(MPI_ANY_SOURCE, kFailureTag, all, &found, MPI_STATUS_IGNORE);
  return found != 0;
}

void Communicators::send_failure_notices() {
  if (!sent_notices.empty()) return;
  for (const int rank : neighbours(all, 1))
    MPI_Isend(nullptr, 0, MPI_BYTE, rank, kFailureTag, all, &sent_notices.emplace_back());
}

void Communicators::drain_failure_notices() {
  send_failure_notices();
  for (const int rank : neighbours(all, -1))
    MPI_Recv(nullptr, 0, MPI_BYTE, rank, kFailureTag, all, MPI_STATUS_IGNORE);
  MPI_Waitall(static_cast<int>(sent_notices.size()), sent_notices.data(), MPI_STATUSES_IGNORE);
  sent_notices.clear();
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
