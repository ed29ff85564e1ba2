// Which rank draws which samples. That never changes an answer, so it follows the ranks' speed and memory.
// Every rank keeps the same assignment from the same statuses, and so no range is ever sent.
#pragma once

#include <span>
#include <vector>

#include "base/index_range.hpp"

namespace tcim {

// What a rank tells the others at a status exchange.
struct RankStatus {
  static constexpr std::uint64_t kAnyNumber = std::uint64_t{1} << 50;

  std::uint64_t claimed = 0;  // since the last one
  std::uint64_t speed = 0;    // in samples an hour; 0 if it cannot be told yet
  std::uint64_t room = 0;     // the samples that it could still hold
};

// Whether the ranks have room for that many between them.
bool have_room(std::span<const RankStatus> ranks, std::uint64_t samples);

// Amounts that all ranks finish at once, except that none gets more than it has room for, if that can be.
std::vector<std::uint64_t> fair_amounts(std::uint64_t total, std::span<const RankStatus> ranks);

class LoadBalancer {
 public:
  LoadBalancer(std::span<const IndexRange> missing, std::span<const RankStatus> ranks);

  std::uint64_t left() const;
  std::uint64_t left_to(std::size_t rank) const;

  // Empty if the rank has nothing left.
  IndexRange next_of(std::size_t rank) const {
    return shares_[rank].empty() ? IndexRange{} : shares_[rank].back();
  }

  const std::vector<IndexRange>& share_of(std::size_t rank) const { return shares_[rank]; }

  // The rank has claimed its next `count`.
  void advance(std::size_t rank, std::uint64_t count);

  // Assigns the samples again if a rank lacks room, or would stand idle within `seconds` while others have
  // work. No sooner, since each move makes another piece. Returns the time that all would then take, or 0 if
  // that is unknown.
  double rebalance(std::span<const RankStatus> ranks, double seconds);

 private:
  void assign(std::vector<IndexRange> unassigned, std::span<const std::uint64_t> amounts);

  std::vector<std::vector<IndexRange>> shares_;  // each from its last range to its next
};

}  // namespace tcim
