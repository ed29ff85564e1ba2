// Worlds, and the live edges in them. A node's live out-edges are a pure function of the seed, the stream,
// the world's index and the node: no seed set and no order of work can change them.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/buffer.hpp"
#include "base/random.hpp"
#include "simulation/out_edges.hpp"

namespace tcim {

// A node in one world of a block: node * width + the world's place in the block.
using Cell = std::uint32_t;

// Worlds that are simulated side by side, as one graph of cells. A cascade of a few nodes then still has a
// wide frontier, whose cache misses overlap.
class WorldBlock {
 public:
  static constexpr unsigned kMostWidthBits = 6;

  WorldBlock() = default;
  // `worlds` number at most 2^width_bits.
  WorldBlock(std::uint64_t seed, Stream stream, IndexRange worlds, unsigned width_bits);

  std::uint32_t size() const { return size_; }
  Cell cell(NodeId node, std::uint32_t place) const { return node << width_bits_ | place; }
  NodeId node(Cell cell) const { return cell >> width_bits_; }
  std::uint32_t place(Cell cell) const { return cell & ((Cell{1} << width_bits_) - 1); }
  std::uint64_t world_key(Cell cell) const { return keys_[place(cell)]; }

 private:
  std::array<std::uint64_t, std::size_t{1} << kMostWidthBits> keys_{};
  std::uint32_t size_ = 0;
  unsigned width_bits_ = 0;
};

struct LiveOutEdge {
  std::uint32_t sender;  // a place among the senders
  Cell target;
};

class OutEdgeDraw {
 public:
  // As many senders as keep the work of one draw() in the first-level cache.
  static constexpr std::size_t kMostSenders = 256;

  explicit OutEdgeDraw(const OutEdges& edges);

  // The live out-edges of up to kMostSenders, sender by sender, until the next call. An edge may come twice
  // or more.
  std::span<const LiveOutEdge> draw(const WorldBlock& block, std::span<const Cell> senders);

 private:
  void count_throws(const WorldBlock& block, std::span<const Cell> senders);
  void list_throws(const WorldBlock& block, std::span<const Cell> senders);
  void make_throws(std::size_t throws);
  std::span<const LiveOutEdge> keep_hits(const WorldBlock& block, std::size_t throws);

  const OutEdges& edges_;
  const std::uint32_t* poisson_;

  // For each sender. Its throws, coins first and then darts, run from its start to the next.
  std::array<Outlet, kMostSenders> outlets_{};
  std::array<std::uint64_t, kMostSenders> keys_{};
  std::array<std::uint64_t, kMostSenders + 1> starts_{};

  // For each throw, packed since filling them is much of the work.
  Buffer<std::uint64_t> randoms_;  // its sender's key
  Buffer<std::uint64_t> spots_;    // the board's first slot, then 8 bits each for the sender and its world
  Buffer<std::uint64_t> boards_;   // 32 bits each for the throw that is the first dart, and the board's slots

  Buffer<LiveOutEdge> live_;
};

}  // namespace tcim
