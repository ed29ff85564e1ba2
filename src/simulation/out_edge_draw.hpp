// Draws the live out-edges of many cells, the senders, at once.
//
// A sender makes one throw for each of its coins, and a Poisson number of throws at its dartboard (see
// out_edges.hpp). Each throw ends at one slot, which picks a target or nobody. A loop over a sender's few
// throws would mispredict its end every time, at more cost than the throws themselves, and could use no
// vector instructions. So the throws of all senders are laid end to end, and go through four flat loops:
// count them, list them, aim them, and read the slots that they hit.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/buffer.hpp"
#include "base/poisson.hpp"
#include "simulation/out_edges.hpp"
#include "simulation/world_block.hpp"

namespace tcim {

struct LiveOutEdge {
  std::uint32_t sender;  // a place among the senders
  Cell target;
};

class OutEdgeDraw {
 public:
  // As many senders as keep the work of one draw() in the first-level cache.
  static constexpr std::size_t kMostSenders = 256;

  explicit OutEdgeDraw(const OutEdges& edges) : edges_(edges), darts_(PoissonTables::shared()) {}

  // The live out-edges of up to kMostSenders, sender by sender, until the next call. An edge may come twice
  // or more.
  std::span<const LiveOutEdge> draw(const WorldBlock& block, std::span<const Cell> senders);

 private:
  std::size_t count_throws(const WorldBlock& block, std::span<const Cell> senders);
  void list_throws(const WorldBlock& block, std::span<const Cell> senders);
  void aim_throws(std::size_t throws);
  std::span<const LiveOutEdge> read_slots(const WorldBlock& block, std::size_t throws);

  const OutEdges& edges_;
  const PoissonTables& darts_;

  // For each sender:
  std::array<Outlet, kMostSenders> outlets_{};
  std::array<std::uint64_t, kMostSenders> sender_keys_{};
  std::array<std::uint64_t, kMostSenders + 1> first_throws_{};  // coins first, then darts

  // For each throw, as few words as can be, since filling them is much of the work:
  Buffer<std::uint64_t>
      keys_then_picks_;           // its sender's key; once aimed, the number that picks within its slot
  Buffer<std::uint64_t> spots_;   // a Spot: its board's first slot; once aimed, its own
  Buffer<std::uint64_t> boards_;  // a Board

  Buffer<LiveOutEdge> live_;
};

}  // namespace tcim
