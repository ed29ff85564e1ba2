// The parts of Cluster in which ranks send different things to different ranks.
#include <climits>

#include "base/buffer.hpp"
#include "base/text.hpp"
#include "cluster/cluster.hpp"
#include "cluster/communicators.hpp"

namespace tcim {
namespace {

// No rank may throw once the sizes are exchanged. So this skips the MemoryCeiling, and ends the job if memory
// runs out.
void all_to_all(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming, int own, MPI_Comm all) noexcept {
  const auto ranks = static_cast<int>(outgoing.starts.size() - 1);
  std::vector<std::uint64_t> sizes(ranks);
  for (int rank = 0; rank < ranks; ++rank) sizes[rank] = outgoing.of(rank).size();
  incoming.starts.assign(ranks + 1, 0);
  MPI_Alltoall(sizes.data(), 1, MPI_UINT64_T, &incoming.starts[1], 1, MPI_UINT64_T, all);
  incoming.make_room();
  std::vector<MPI_Request> requests;
  for (int step = 1; step < ranks; ++step) {
    const int from = (own + ranks - step) % ranks;
    const int to = (own + step) % ranks;
    if (const auto size = static_cast<int>(incoming.of(from).size()); size > 0)
      MPI_Irecv(&incoming.room[incoming.starts[from]], size, MPI_UINT32_T, from, kDataTag, all,
                &requests.emplace_back());
    if (const auto size = static_cast<int>(sizes[to]); size > 0)
      MPI_Isend(outgoing.of(to).data(), size, MPI_UINT32_T, to, kDataTag, all, &requests.emplace_back());
  }
  std::ranges::copy(outgoing.of(own), incoming.room.data() + incoming.starts[own]);
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

}  // namespace

std::uint64_t Cluster::exchange(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming,
                                std::uint64_t also_summed) {
  if (outgoing.all().size() > INT_MAX) fail("one step would send over 8 GiB from one rank; use more ranks");
  StatusMessage status;
  status.sums[0] = also_summed;
  if (!open_collective(outgoing.all().size_bytes(), &status)) {
    incoming.starts = outgoing.starts;
    incoming.room.assign(outgoing.all().begin(), outgoing.all().end());
  } else if (status.sums[0] > 0) {
    all_to_all(outgoing, incoming, rank_, communicators_->all);
  }
  return status.sums[0];
}

void Cluster::route(std::span<const std::uint32_t> values,
                    const std::function<void(std::span<const std::uint32_t>)>& receive) {
  // A round costs one message to each rank, so rounds are larger when there are many ranks.
  const std::size_t per_round = piece_bytes_ * (1 + ranks_ / 256) / sizeof(std::uint32_t);
  const auto ranks = static_cast<std::uint32_t>(ranks_);
  for (AlltoallBuffer outgoing, incoming;; receive(incoming.all())) {
    const std::span<const std::uint32_t> part = values.first(std::min(per_round, values.size()));
    values = values.subspan(part.size());
    outgoing.pack(
        ranks_, part.size(), 1, [&](std::size_t i) { return part[i] % ranks; },
        [&](std::size_t i, std::uint32_t* word) { *word = part[i] / ranks; });
    if (exchange(outgoing, incoming, part.size()) == 0) return;
  }
}

void Cluster::pass_bytes(int from, int to, std::span<const std::byte> bytes,
                         const std::function<void(std::span<const std::byte>)>& take) {
  if (from == to) return rank_ == to ? take(bytes) : void();
  const std::size_t most = (piece_bytes_ + 7) / 8 * 8;
  const std::uint64_t size = sum_of(rank_ == from ? bytes.size() : 0);
  Buffer<std::byte> piece;
  for (std::uint64_t done = 0; done < size; done += most) {
    const auto count = static_cast<int>(std::min(most, size - done));
    piece.resize(rank_ == to ? count : 0);
    open_collective(rank_ == from ? count : 0);
    if (rank_ == from) MPI_Send(bytes.data() + done, count, MPI_BYTE, to, kDataTag, communicators_->all);
    if (rank_ != to) continue;
    MPI_Recv(piece.data(), count, MPI_BYTE, from, kDataTag, communicators_->all, MPI_STATUS_IGNORE);
    take(piece);
  }
}

}  // namespace tcim
