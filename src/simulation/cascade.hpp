// Incremental forward simulation. A block of worlds keeps a state for each cell (a node in one world). Added
// seeds spread breadth-first, and only through cells to which no earlier seed is nearer. So adding seeds, or
// undoing that, costs only as much as it changes. The same operation scores a seed set, each of its prefixes,
// or one candidate's marginal gain.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "simulation/node_states.hpp"
#include "simulation/out_edge_draw.hpp"
#include "simulation/simulator.hpp"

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

  // The most memory that a reached cell takes under any model: its state and its entry in the undo log.
  static constexpr double kMostBytesPerCell = 64;

  virtual ~Cascade() = default;

  // The size of a block's states, and of the working memory that the cascade needs if it reaches every cell.
  virtual std::size_t states_bytes() const = 0;
  virtual std::size_t scratch_bytes() const = 0;

  // Switches to another block. Its `states` must be zero bytes, or as an earlier visit left them.
  virtual void enter(const WorldBlock& block, std::byte* states) = 0;

  // `seeds` are distinct, and not seeds yet. The rival's are added before any of ours.
  virtual Change add(std::span<const NodeId> seeds, Side side) = 0;

  // undo(mark()) takes back all that was added in between; undo(0), all since enter().
  virtual std::size_t mark() const = 0;
  virtual void undo(std::size_t mark) = 0;

  // Fills `adopters` with the nodes reached since enter().
  virtual void list_adopters(Buffer<Adopter>& adopters) const = 0;
};

}  // namespace tcim
