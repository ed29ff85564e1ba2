// A world is one outcome of all edges. A node's live out-edges in it are a pure function of the stream's key,
// the world's index and the node: no seed set and no order of work can change them.
#pragma once

#include <array>
#include <cstdint>

#include "base/index_range.hpp"
#include "base/random.hpp"
#include "graph/labels.hpp"

namespace tcim {

// A node in one world of a block: node * width + the world's place in the block.
using Cell = std::uint32_t;

// Worlds that are simulated side by side, as one graph of cells. Even a cascade of a few nodes then has a
// wide frontier, whose cache misses overlap.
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

}  // namespace tcim
