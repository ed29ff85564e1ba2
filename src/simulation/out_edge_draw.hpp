// Draws the live out-edges of many cells, the senders, at once.
//
// A sender makes one trial for each of its Bernoulli slots, and a Poisson number of trials on its alias table
// (see out_edges.hpp). Each trial reads one slot, which yields a target or none. A loop over one sender's few
// trials would mispredict its end every time, and could not be vectorized. So the trials of all senders are
// laid end to end, and pass through four flat loops: count, list, choose a slot, and read it.
#pragma once

#include "base/variates.hpp"
#include "simulation/out_edges.hpp"

namespace tcim {

// A node in one world of a block: node * width + the world's place in the block.
using Cell = std::uint32_t;

// A world is one outcome of all edges. A node's live out-edges in it are a pure function of the stream's key,
// the world's index and the node: no seed set and no order of work can change them.
//
// A block has worlds that are simulated side by side, as one graph of cells. Even a cascade of a few nodes
// then has a wide frontier, whose cache misses overlap.
class WorldBlock {
 public:
  static constexpr unsigned kMostWidthBits = 6;

  WorldBlock() = default;

  // `worlds` number at most 2^width_bits.
  WorldBlock(std::uint64_t stream_key, IndexRange worlds, unsigned width_bits)
      : size_(static_cast<std::uint32_t>(worlds.size())), width_bits_(width_bits) {
    for (std::uint32_t place = 0; place < size_; ++place)
      keys_[place] = random_at(stream_key, worlds.begin + place);
  }

  std::uint32_t size() const { return size_; }
  std::uint32_t width() const { return 1U << width_bits_; }
  Cell cell(NodeId node, std::uint32_t place) const { return node << width_bits_ | place; }
  NodeId node(Cell cell) const { return cell >> width_bits_; }
  std::uint32_t place(Cell cell) const { return cell & (width() - 1); }
  std::uint64_t world_key(Cell cell) const { return keys_[place(cell)]; }

 private:
  std::array<std::uint64_t, std::size_t{1} << kMostWidthBits> keys_{};
  std::uint32_t size_ = 0;
  unsigned width_bits_ = 0;
};

// Calls `act(i)` for each i below `count` for which `holds(i)`. The tests come first, 64 at a time, so that
// they cost no mispredicted branch and none has to wait for the one before.
template <class Test, class Action>
void for_each_where(std::size_t count, const Test& holds, const Action& act) {
  for (std::size_t first = 0; first < count; first += 64) {
    const std::size_t size = std::min<std::size_t>(64, count - first);
    std::uint64_t passed = 0;
    for (std::size_t i = 0; i < size; ++i) passed |= static_cast<std::uint64_t>(holds(first + i)) << i;
    for (; passed != 0; passed &= passed - 1) act(first + std::countr_zero(passed));
  }
}

struct LiveOutEdge {
  std::uint32_t sender;  // a place among the senders
  Cell target;
};

class OutEdgeDraw {
 public:
  // As many senders as keep the work of one draw() in the first-level cache.
  static constexpr std::size_t kMostSenders = 256;

  explicit OutEdgeDraw(const OutEdges& edges) : edges_(edges), poisson_(PoissonTables::shared()) {}

  // The live out-edges of up to kMostSenders, sender by sender, until the next call. An edge may come twice
  // or more.
  std::span<const LiveOutEdge> draw(const WorldBlock& block, std::span<const Cell> senders);

 private:
  std::size_t count_trials(const WorldBlock& block, std::span<const Cell> senders);
  void list_trials(const WorldBlock& block, std::span<const Cell> senders);
  void choose_slots(std::size_t trials);
  std::span<const LiveOutEdge> read_slots(const WorldBlock& block, std::size_t trials);

  const OutEdges& edges_;
  const PoissonTables& poisson_;

  // For each sender:
  std::array<NodeSlots, kMostSenders> layouts_{};
  std::array<std::uint64_t, kMostSenders> sender_keys_{};
  std::array<std::uint64_t, kMostSenders + 1> first_trials_{};  // Bernoulli trials come first

  // For each trial, in as few words as possible, since filling them is much of the work:
  Buffer<std::uint64_t> keys_then_picks_;  // its sender's key; later, the random number for its slot
  Buffer<std::uint64_t> refs_;             // a SlotRef: the start of its alias table; later, its own slot
  Buffer<std::uint64_t> tables_;           // an AliasRef

  Buffer<LiveOutEdge> live_;
};

}  // namespace tcim
