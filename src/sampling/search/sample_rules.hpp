// Which of the nodes that a search has met form its sample, and how that is stored. The processor and a GPU
// both compile these rules.
#pragma once

#include "sampling/sample_block.hpp"

namespace tcim {

// A node that one sample of a batch has reached: the sample's lane in the high half, the node in the low.
using Visit = std::uint64_t;

constexpr Visit visit_of(std::uint32_t lane, NodeId node) { return Visit{lane} << 32 | node; }
constexpr std::uint32_t lane_of(Visit visit) { return static_cast<std::uint32_t>(visit >> 32); }
constexpr NodeId node_of(Visit visit) { return static_cast<NodeId>(visit); }

using Distance = std::uint64_t;  // from the root, in steps
inline constexpr Distance kFar = ~Distance{0};

struct Nearest {
  Distance rival = kFar;
  Distance stop_node = kFar;
};

// Which distances a sample keeps.
struct Cut {
  Distance sure_below = 0;
  Distance tied = kFar;
  Distance rival = kFar;
  Outcome outcome = Outcome::Whole;
};

// The race of both sides to a root. Beyond a search's horizon nothing matters, so nothing is expanded.
struct Race {
  std::uint64_t start;  // Both are in ticks, as in Timing.
  std::uint64_t last;
  bool has_rival;
  bool has_ties;

  constexpr Distance first_horizon() const {
    return (last - (has_rival ? 0 : start < last ? start : last)) / 2;
  }
  constexpr bool is_in_time(Distance ours) const { return start + 2 * ours <= last; }

  // All that is left to learn is whether a rival could spoil it.
  constexpr Distance horizon_after(Distance stop_node) const {
    const std::uint64_t tick = start + 2 * stop_node;
    return !has_rival || tick == 0 ? 0 : (tick - (has_ties ? 0 : 1)) / 2;
  }

  constexpr Cut cut(Nearest nearest) const {
    Cut kept{steps_before(last + 1)};
    if (nearest.rival != kFar) {
      const std::uint64_t tick = 2 * nearest.rival;
      const bool can_tie = tick >= start && start % 2 == 0;
      kept = {steps_before(tick), can_tie ? (tick - start) / 2 : kFar, nearest.rival,
              tick < start && tick > 0 ? Outcome::Lost : Outcome::Whole};
    }
    const bool wins_a_tie = !has_ties && nearest.stop_node == kept.tied && kept.tied != kFar;
    return nearest.stop_node < kept.sure_below || wins_a_tie ? Cut{0, kFar, kFar, Outcome::Stopped} : kept;
  }

  constexpr Distance steps_before(std::uint64_t tick) const {
    return tick > start ? (tick - start + 1) / 2 : 0;
  }
};

// What the kept nodes of a sample include.
enum Finding : std::uint8_t { SureFixedSeed = 1, Pickable = 2, OwnSeed = 4 };

struct OutcomeRule {
  bool counts_with_rival;  // Both are the objective's.
  bool counts_without_rival;

  // `searched` is what the search said. `visits` are those that are kept, rivals included.
  constexpr Outcome of(Outcome searched, unsigned findings, std::uint32_t visits,
                       std::uint32_t rivals) const {
    // An objective that counts only some samples, such as blocking, reports how many of them we do not win.
    // So it records the lost ones, and needs none that stopped at an own seed. The spread reports how many we
    // win, so it records the stopped ones and needs no lost ones.
    const bool counts_all = counts_with_rival && counts_without_rival;
    if (searched == Outcome::Stopped) return counts_all ? Outcome::Stopped : Outcome::Blank;
    if (searched == Outcome::Lost) return !counts_all && counts_with_rival ? Outcome::Lost : Outcome::Blank;
    const bool root_is_rival = rivals == visits;
    if (!counts_all && (root_is_rival || !(rivals > 0 ? counts_with_rival : counts_without_rival)))
      return Outcome::Blank;
    // One with an own seed among its tied nodes stays whole, because its nodes are needed to score that seed.
    if ((findings & (SureFixedSeed | OwnSeed)) == SureFixedSeed) return Outcome::Covered;
    return findings == 0 && !root_is_rival ? Outcome::Unwinnable : Outcome::Whole;
  }
};

}  // namespace tcim
