// Cluster::route: the one exchange in which each rank sends something different to each other.
#include <climits>
#include <numeric>

#include "base/buffer.hpp"
#include "cluster/cluster.hpp"
#include "cluster/communicators.hpp"

namespace tcim {
namespace {

// Values that are grouped by the rank that they go to, or come from.
struct Parcels {
  explicit Parcels(int ranks) : sizes(ranks), starts(ranks) {}

  void make_room() {
    std::exclusive_scan(sizes.begin(), sizes.end(), starts.begin(), 0);
    values.resize(starts.back() + sizes.back());
  }

  void pack(std::span<const std::uint32_t> loose) {
    const auto ranks = static_cast<std::uint32_t>(sizes.size());
    std::fill(sizes.begin(), sizes.end(), 0);
    for (const std::uint32_t value : loose) ++sizes[value % ranks];
    make_room();
    std::vector<int> next = starts;
    for (const std::uint32_t value : loose) values[next[value % ranks]++] = value / ranks;
  }

  std::vector<int> sizes;
  std::vector<int> starts;
  Buffer<std::uint32_t> values;
};

}  // namespace

void Cluster::route(std::span<const std::uint32_t> values,
                    const std::function<void(std::span<const std::uint32_t>)>& receive) {
  // A round costs a message to each rank, so with many it grows past a piece. One rank may get all of it.
  const std::size_t round_bytes = piece_bytes_ * (1 + ranks_ / 256);
  const std::size_t per_round = std::min<std::size_t>(round_bytes / sizeof(std::uint32_t), INT_MAX / ranks_);
  Parcels outgoing(ranks_);
  Parcels incoming(ranks_);
  for (std::uint64_t rounds = max_of((values.size() + per_round - 1) / per_round); rounds > 0; --rounds) {
    const std::span<const std::uint32_t> part = values.first(std::min(per_round, values.size()));
    values = values.subspan(part.size());
    outgoing.pack(part);
    if (!open_collective(part.size_bytes())) {
      receive(outgoing.values);
      continue;
    }
    MPI_Alltoall(outgoing.sizes.data(), 1, MPI_INT, incoming.sizes.data(), 1, MPI_INT, communicators_->all);
    incoming.make_room();
    wait_for_all();  // A rank that found no room must be heard first.
    MPI_Alltoallv(outgoing.values.data(), outgoing.sizes.data(), outgoing.starts.data(), MPI_UINT32_T,
                  incoming.values.data(), incoming.sizes.data(), incoming.starts.data(), MPI_UINT32_T,
                  communicators_->all);
    receive(incoming.values);
  }
}

}  // namespace tcim
