#pragma once

#include <cstdint>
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

}  // namespace tcim
