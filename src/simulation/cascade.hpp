// Forward simulation. A block of worlds keeps a standing for each cell, and seeds are added to it: they
// spread breadth-first, and only through cells that no earlier seed is nearer to. So an addition costs what
// it changes, and so does taking it back. Scoring a seed set, each of its prefixes, or one candidate's gain
// is all the same operation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "simulation/out_edge_draw.hpp"
#include "simulation/simulator.hpp"
#include "simulation/standings.hpp"

namespace tcim {

// What an addition changed, over the worlds of the block.
struct Change {
  std::uint64_t won = 0;      // the rise in our shares, in units of 1 / kWholeNode
  std::uint64_t reached = 0;  // cells that nothing had reached before
  // Where the rival was added: the most by which rounding can lower our shares, whatever seeds we add.
  std::uint64_t rounding = 0;
};

class Cascade {
 public:
  // `model` names a built-in model. Blocks will hold up to 2^width_bits worlds.
  static std::unique_ptr<Cascade> make(const OutEdges& edges, std::string_view model, unsigned width_bits);

  // For each cell that an addition reaches, under any model: its standing, and what it takes to undo that.
  static constexpr double kMostBytesPerCell = 64;

  virtual ~Cascade() = default;

  // The size of a block's standings, and what the cascade itself needs to reach every cell of it.
  virtual std::size_t standings_bytes() const = 0;
  virtual std::size_t scratch_bytes() const = 0;

  // Turns to another block. Its `standings` are zero bytes, or as an earlier visit left them.
  virtual void enter(const WorldBlock& block, std::byte* standings) = 0;

  // `seeds` are distinct, and not seeds yet. The rival's are added before any of ours.
  virtual Change add(std::span<const NodeId> seeds, Side side) = 0;

  // undo(mark()) takes back all that was added in between; undo(0), all since enter().
  virtual std::size_t mark() const = 0;
  virtual void undo(std::size_t mark) = 0;

  // Replaces them by the nodes reached since enter().
  virtual void list_adopters(Buffer<Adopter>& adopters) const = 0;
};

}  // namespace tcim
