// The MPI handles behind a Cluster. Only cluster/mpi/ and storage/ include this.
#pragma once

#include <mpi.h>

#include <vector>

#include "cluster/communicators.hpp"

namespace tcim {

class MpiCommunicators final : public Communicators {
 public:
  explicit MpiCommunicators(MPI_Comm parent);
  MpiCommunicators(const MpiCommunicators&) = delete;
  MpiCommunicators& operator=(const MpiCommunicators&) = delete;
  ~MpiCommunicators() override;

  // That of the leaders is null on the other ranks.
  MPI_Comm of(Group group) const { return groups_[group]; }

  int rank_in(Group group) const override;
  int size_of(Group group) const override;
  void allreduce_status(StatusMessage& status) override;
  void allreduce(std::span<std::byte> integers, std::size_t width, Operation operation, Group group) override;
  void broadcast(std::span<std::byte> bytes, int root, Group group, std::size_t piece_bytes) override;
  void all_to_all(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming) noexcept override;
  void send(std::span<const std::byte> bytes, int to) override;
  void receive(std::span<std::byte> bytes, int from) override;
  bool has_failure_notice() const override;
  void send_failure_notices() override;
  void drain_failure_notices() override;
  std::unique_ptr<SharedWindow> make_window() override;

 private:
  class Window;
  // The communicators are tcim's own, and carry no other messages.
  enum Tag : int { kFailureTag, kDataTag };

  // The ranks 1, 2, 4, ... after this one, or before it if `direction` is -1.
  std::vector<int> neighbours(int direction) const;
  void free_retired_windows(std::size_t count);

  std::array<MPI_Comm, 3> groups_{MPI_COMM_NULL, MPI_COMM_NULL, MPI_COMM_NULL};
  MPI_Datatype status_type_ = MPI_DATATYPE_NULL;
  MPI_Op status_operation_ = MPI_OP_NULL;
  std::vector<MPI_Request> sent_notices_;
  // Freeing a window is collective, so no destructor may do it: its rank may be the only one that is
  // throwing. Windows wait here until a status exchange shows that every rank has released them.
  std::vector<MPI_Win> retired_windows_;
};

}  // namespace tcim
