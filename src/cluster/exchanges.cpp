// The parts of Cluster in which ranks send different things to different ranks.
#include <climits>

#include "base/buffer.hpp"
#include "base/text.hpp"
#include "cluster/cluster.hpp"
#include "cluster/communicators.hpp"

namespace tcim {

std::uint64_t Cluster::exchange(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming,
                                std::uint64_t also_summed) {
  if (outgoing.all().size() > INT_MAX) fail("one step would send over 8 GiB from one rank; use more ranks");
  StatusMessage status;
  status.sums[0] = also_summed;
  if (!open_collective(outgoing.all().size_bytes(), &status)) {
    incoming.starts = outgoing.starts;
    incoming.room.assign(outgoing.all().begin(), outgoing.all().end());
  } else if (status.sums[0] > 0) {
    communicators_->all_to_all(outgoing, incoming);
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
    const std::size_t count = std::min(most, size - done);
    piece.resize(rank_ == to ? count : 0);
    open_collective(rank_ == from ? count : 0);
    if (rank_ == from) communicators_->send(bytes.subspan(done, count), to);
    if (rank_ != to) continue;
    communicators_->receive(piece, from);
    take(piece);
  }
}

}  // namespace tcim
