// What a Cluster of several ranks needs of MPI. cluster/mpi/ implements it. A build without MPI has only
// clusters of one rank, which never use it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

namespace tcim {

// The 32-bit words of an all-to-all exchange, grouped by the rank that they go to or come from.
struct AlltoallBuffer {
  std::vector<std::uint64_t> starts;  // where each rank's words begin, and then the total
  std::vector<std::uint32_t> room;    // the words; it may be longer than the total

  std::span<const std::uint32_t> all() const { return {room.data(), starts.back()}; }
  std::span<const std::uint32_t> of(int rank) const {
    return {room.data() + starts[rank], room.data() + starts[rank + 1]};
  }

  // Turns the size for each rank, given in starts[rank + 1], into offsets, and makes the array large enough.
  void make_room() {
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    if (room.size() < starts.back()) room.resize(starts.back() + starts.back() / 8);
  }

  // Record i goes to rank_of(i), and fill(i, words) writes its `width` words. Records keep their order.
  template <class RankOf, class Fill>
  void pack(int ranks, std::size_t records, std::size_t width, const RankOf& rank_of, const Fill& fill) {
    starts.assign(ranks + 1, 0);
    for (std::size_t i = 0; i < records; ++i) starts[rank_of(i) + 1] += width;
    make_room();
    std::vector<std::uint64_t> next = starts;
    for (std::size_t i = 0; i < records; ++i) fill(i, room.data() + (next[rank_of(i)] += width) - width);
  }
};

// What the ranks reduce before each collective. Its size is fixed, because a rank that has failed cannot know
// which collective the others are about to make.
struct StatusMessage {
  std::uint64_t first_failed_rank = 0;  // reduced by minimum; the number of ranks if none has failed
  std::uint64_t retired_windows = 0;    // reduced by minimum
  std::array<std::uint64_t, 2> maxima{};
  std::array<std::uint64_t, 132> sums{};  // enough for one step of the lazy greedy
};

// Memory that the ranks of a machine may share. All ranks make the same number, whether or not they allocate.
class SharedWindow {
 public:
  virtual ~SharedWindow() = default;
  // All ranks of the machine call it. It is empty on all if MPI fails on any, as where UCX serves the
  // windows.
  virtual std::span<std::byte> allocate(std::size_t bytes) = 0;
};

class Communicators {
 public:
  enum Group {
    All,
    Machine,  // the ranks that can share memory with this one
    Leaders,  // the first rank of each machine
  };
  enum Operation { Sum, Max };

  virtual ~Communicators() = default;

  virtual int rank_in(Group group) const = 0;
  virtual int size_of(Group group) const = 0;
  // The Fortran handle of its communicator, for parallel HDF5.
  virtual int handle_of(Group group) const = 0;

  // It also frees the windows that every rank has released.
  virtual void allreduce_status(StatusMessage& status) = 0;
  // These are in place. The integers have 4 or 8 bytes; a sum of signed ones wraps as that of unsigned ones
  // does.
  virtual void allreduce(std::span<std::byte> integers, std::size_t width, Operation operation,
                         Group group) = 0;
  virtual void broadcast(std::span<std::byte> bytes, int root, Group group, std::size_t piece_bytes) = 0;

  // No rank may throw once the sizes are exchanged. So this skips the MemoryCeiling, and ends the job if
  // memory runs out.
  virtual void all_to_all(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming) noexcept = 0;
  virtual void send(std::span<const std::byte> bytes, int to) = 0;
  virtual void receive(std::span<std::byte> bytes, int from) = 0;

  // A failure notice is an empty message that makes a rank leave its own long work for the status exchange.
  // Each rank forwards it to the ranks 1, 2, 4, ... after it, so none sends or receives more than log P.
  virtual bool has_failure_notice() const = 0;
  virtual void send_failure_notices() = 0;  // Does nothing the second time.
  // All ranks call it after a failure, so that no message stays in flight.
  virtual void drain_failure_notices() = 0;

  virtual std::unique_ptr<SharedWindow> make_window() = 0;
};

}  // namespace tcim
