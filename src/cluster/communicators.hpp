// The MPI handles behind a Cluster. Only cluster/ and storage/ include this.
#pragma once

#include <mpi.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tcim {

// What the ranks reduce before each collective. Its size is fixed, because a rank that has failed cannot know
// which collective the others are about to make.
struct StatusMessage {
  std::uint64_t first_failed_rank = 0;  // reduced by minimum; the number of ranks if none has failed
  std::uint64_t retired_windows = 0;    // reduced by minimum
  std::array<std::uint64_t, 2> maxima{};
  std::array<std::uint64_t, 132> sums{};  // enough for one step of the lazy greedy
};

// The tags of messages between two ranks. The communicator is tcim's own, and carries no others.
enum Tag : int { kFailureTag, kDataTag };

struct Communicators {
  explicit Communicators(MPI_Comm parent);
  Communicators(const Communicators&) = delete;
  Communicators& operator=(const Communicators&) = delete;
  ~Communicators();

  MPI_Comm all = MPI_COMM_NULL;
  MPI_Comm machine = MPI_COMM_NULL;  // the ranks that can share memory with this one
  MPI_Comm leaders = MPI_COMM_NULL;  // the first rank of each machine; null on the others
  MPI_Datatype status_type = MPI_DATATYPE_NULL;
  MPI_Op status_operation = MPI_OP_NULL;

  // A failure notice is an empty message that makes a rank leave its own long work for the status exchange.
  // Each rank forwards it to the ranks 1, 2, 4, ... after it, so none sends or receives more than log P.
  bool has_failure_notice() const;
  void send_failure_notices();   // Does nothing the second time.
  void drain_failure_notices();  // All ranks call it after a failure, so that no message stays in flight.
  std::vector<MPI_Request> sent_notices;

  // Freeing a window is collective, so no destructor may do it: its rank may be the only one that is
  // throwing. Windows wait here until a status exchange shows that every rank has released them.
  std::vector<MPI_Win> retired_windows;
  void free_retired_windows(int count);
};

void broadcast_in_pieces(std::span<std::byte> bytes, int root, MPI_Comm communicator,
                         std::size_t piece_bytes);

}  // namespace tcim
