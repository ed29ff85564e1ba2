// The MPI handles behind a Cluster. Only cluster/ and storage/ include this.
#pragma once

#include <mpi.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cluster/alarm.hpp"

namespace tcim {

// Always of one size, since a rank that has failed cannot know what the others are about to do.
struct RollCall {
  std::array<std::uint64_t, 2>
      least{};  // the first rank that has failed, and the windows that all have retired
  std::array<std::uint64_t, 2> most{};
  std::array<std::uint64_t, 132> sums{};  // enough for the greedy's leaders
};

// The tags of messages between two ranks. The communicator is tcim's own, and carries no others.
enum Tag : int { kAlarmTag, kParcelTag };

struct Communicators {
  explicit Communicators(MPI_Comm parent);
  Communicators(const Communicators&) = delete;
  Communicators& operator=(const Communicators&) = delete;
  ~Communicators();

  MPI_Comm all = MPI_COMM_NULL;
  MPI_Comm machine = MPI_COMM_NULL;  // the ranks that can share memory with this one
  MPI_Comm leaders = MPI_COMM_NULL;  // the first rank of each machine; null on the others
  MPI_Datatype roll_type = MPI_DATATYPE_NULL;
  MPI_Op roll_operation = MPI_OP_NULL;
  Alarm alarm{MPI_COMM_NULL};

  // Freeing a window waits for all ranks, so no destructor may do it: its rank may be the only one that is
  // throwing. Windows wait here until a roll call shows that every rank has let go of them.
  std::vector<MPI_Win> retired_windows;
  void free_retired_windows(int count);
};

void broadcast_in_pieces(std::span<std::byte> bytes, int root, MPI_Comm communicator,
                         std::size_t piece_bytes);

}  // namespace tcim
