#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace tcim {

// Words, grouped by the rank that they go to or come from.
struct AlltoallBuffer {
  std::vector<std::uint64_t> starts;  // for each rank, and then the total
  std::vector<std::uint32_t> room;    // never shrinks

  std::span<const std::uint32_t> all() const { return {room.data(), starts.back()}; }
  std::span<const std::uint32_t> of(int rank) const {
    return {room.data() + starts[rank], room.data() + starts[rank + 1]};
  }

  // From starts[rank + 1], which is the size for that rank.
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

}  // namespace tcim
