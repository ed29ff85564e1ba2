// Which rank draws which samples. That never changes an answer, so it follows the ranks' speed and memory.
// Every rank keeps the same assignment from the same statuses, and so no range is ever sent.
#pragma once

#include <numeric>

#include "base/index_range.hpp"

namespace tcim {

// What a rank tells the others at a status exchange.
struct RankStatus {
  static constexpr std::uint64_t kAnyNumber = std::uint64_t{1} << 50;

  std::uint64_t claimed = 0;  // since the last one
  std::uint64_t speed = 0;    // in samples an hour; 0 if it cannot be told yet
  std::uint64_t room = 0;     // the samples that it could still hold
};

// In samples a second. A rank that has not been timed counts as the mean; and as one costly sample can make
// a rank look slow, none counts as less than a tenth of that. All are 0 if none has been timed.
inline std::vector<double> speeds_of(std::span<const RankStatus> ranks) {
  double sum = 0;
  double measured = 0;
  for (const RankStatus& rank : ranks) {
    sum += static_cast<double>(rank.speed);
    measured += rank.speed > 0 ? 1 : 0;
  }
  const double mean = sum / std::max(measured, 1.0);
  std::vector<double> speeds;
  for (const RankStatus& rank : ranks)
    speeds.push_back((rank.speed > 0 ? std::max(static_cast<double>(rank.speed), mean / 10) : mean) / 3600);
  return speeds;
}

// Whether the ranks have room for that many between them.
inline bool have_room(std::span<const RankStatus> ranks, std::uint64_t samples) {
  for (const RankStatus& rank : ranks) samples -= std::min(samples, rank.room);
  return samples == 0;
}

// Amounts that all ranks finish at once, except that none gets more than it has room for, if that can be.
inline std::vector<std::uint64_t> fair_amounts(std::uint64_t total, std::span<const RankStatus> ranks) {
  std::vector<double> speeds = speeds_of(ranks);
  const bool fits = have_room(ranks, total);
  if (speeds[0] == 0 || !fits) speeds.assign(ranks.size(), 1);
  // The ranks that fill up first come first, and what they cannot take goes to the rest.
  std::vector<std::size_t> order(ranks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, {}, [&](std::size_t rank) { return static_cast<double>(ranks[rank].room) / speeds[rank]; });
  std::vector<std::uint64_t> amounts(ranks.size());
  double speed_left = std::accumulate(speeds.begin(), speeds.end(), 0.0);
  for (const std::size_t rank : order) {
    const double part = std::min(1.0, speeds[rank] / std::max(speed_left, speeds[rank]));
    amounts[rank] = std::min(static_cast<std::uint64_t>(part * static_cast<double>(total)),
                             fits ? ranks[rank].room : total);
    total -= amounts[rank];
    speed_left -= speeds[rank];
  }
  // What rounding has left.
  for (auto rank = order.rbegin(); total > 0; ++rank) {
    const std::uint64_t more = fits ? std::min(total, ranks[*rank].room - amounts[*rank]) : total;
    amounts[*rank] += more;
    total -= more;
  }
  return amounts;
}

class LoadBalancer {
 public:
  LoadBalancer(std::span<const IndexRange> missing, std::span<const RankStatus> ranks)
      : shares_(ranks.size()) {
    assign({missing.rbegin(), missing.rend()}, fair_amounts(total_size(missing), ranks));
  }

  std::uint64_t left() const {
    std::uint64_t samples = 0;
    for (const std::vector<IndexRange>& share : shares_) samples += total_size(share);
    return samples;
  }

  std::uint64_t left_to(std::size_t rank) const { return total_size(shares_[rank]); }

  // From its last range to its next.
  const std::vector<IndexRange>& share_of(std::size_t rank) const { return shares_[rank]; }

  // The rank has claimed its next `count`.
  void advance(std::size_t rank, std::uint64_t count) {
    while (count > 0) {
      IndexRange& next = shares_[rank].back();
      const std::uint64_t step = std::min(count, next.size());
      next.begin += step;
      count -= step;
      if (next.empty()) shares_[rank].pop_back();
    }
  }

  // Assigns the samples again if a rank lacks room, or would stand idle within `seconds` while others have
  // work. No sooner, since each move makes another piece. Returns the time that all would then take, or 0 if
  // that is unknown.
  double rebalance(std::span<const RankStatus> ranks, double seconds) {
    constexpr double kSecondsWorthAMove = 0.004;
    const std::vector<std::uint64_t> amounts = fair_amounts(left(), ranks);
    const std::vector<double> speeds = speeds_of(ranks);
    bool lacks_room = false;
    double first_done = seconds;
    double last_done = 0;
    double all_done = 0;
    for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
      lacks_room = lacks_room || left_to(rank) > std::max(ranks[rank].room, amounts[rank]);
      if (speeds[rank] == 0) continue;
      const double done = static_cast<double>(left_to(rank)) / speeds[rank];
      first_done = std::min(first_done, done);
      last_done = std::max(last_done, done);
      all_done = std::max(all_done, static_cast<double>(amounts[rank]) / speeds[rank]);
    }
    if (lacks_room || (first_done < seconds && last_done > 1.02 * all_done + kSecondsWorthAMove))
      assign({}, amounts);
    return all_done;
  }

 private:
  // A rank gives up what it would have drawn last, so that the block it is filling goes on.
  void assign(std::vector<IndexRange> unassigned, std::span<const std::uint64_t> amounts) {
    for (std::size_t rank = 0; rank < shares_.size(); ++rank) {
      std::vector<IndexRange>& share = shares_[rank];
      for (std::uint64_t held = left_to(rank); held > amounts[rank];) {
        const std::uint64_t step = std::min(held - amounts[rank], share.front().size());
        unassigned.push_back({share.front().end - step, share.front().end});
        share.front().end -= step;
        held -= step;
        if (share.front().empty()) share.erase(share.begin());
      }
    }
    for (std::size_t rank = 0; rank < shares_.size(); ++rank) {
      for (std::uint64_t held = left_to(rank); held < amounts[rank];) {
        const std::uint64_t step = std::min(amounts[rank] - held, unassigned.back().size());
        shares_[rank].insert(shares_[rank].begin(),
                             {unassigned.back().begin, unassigned.back().begin + step});
        unassigned.back().begin += step;
        held += step;
        if (unassigned.back().empty()) unassigned.pop_back();
      }
    }
  }

  std::vector<std::vector<IndexRange>> shares_;  // each from its last range to its next
};

}  // namespace tcim
