// The out-edges of a graph, laid out so that drawing the live ones costs what they number, not the degree.
//
// A likely edge gets a Bernoulli trial of its own. A node's other edges form an alias table, in which an edge
// of probability p has the rate -ln(1 - p). A Poisson number of draws from it, with the total rate as its
// mean, hits each edge independently with probability p. An empty outcome pads the total rate to a multiple
// of 1/8, so that PoissonTables can give the number of draws.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "cluster/machine_memory.hpp"
#include "cluster/memory_budget.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

// The outcome of a failed trial, or of a draw that hits the padding.
inline constexpr NodeId kNobody = ~NodeId{0};

// A choice between two outcomes.
struct Slot {
  std::uint32_t threshold;  // the chance of the first, in units of 2^-32
  std::array<std::uint32_t, 2> outcomes;

  static Slot choosing(std::uint32_t outcome, double chance, std::uint32_t otherwise) {
    if (chance >= 1) return {0, {outcome, outcome}};
    return {static_cast<std::uint32_t>(chance * 0x1p32), {outcome, otherwise}};
  }

  // Indexing avoids an unpredictable branch.
  std::uint32_t pick(std::uint32_t random) const { return outcomes[random < threshold ? 0 : 1]; }
};

// One node's out-edges: `bernoulli_slots` slots from `offset`, and then an alias table of `alias_slots`. It
// is packed into 16 bytes, because fetching it takes much of a simulation's time.
struct NodeSlots {
  std::uint64_t offset : 41;
  std::uint64_t rate_eighths : 23;  // the alias table's total rate, times 8
  std::uint32_t bernoulli_slots;
  std::uint32_t alias_slots;
};

// Held once per machine. All ranks make and destroy it together.
class OutEdges {
 public:
  struct Arc {
    NodeId target;
    std::uint32_t length;
  };

  // With lengths, an outcome is not a target, but the place of an arc, counted from its node's offset.
  OutEdges(const Call& call, const GraphData& graph, bool with_lengths = false);

  static std::uint64_t bytes_for(const GraphData& graph, bool with_lengths = false);

  NodeId nodes() const { return static_cast<NodeId>(layouts_.size()); }
  const NodeSlots* layouts() const { return layouts_.data(); }
  const Slot* slots() const { return slots_.data(); }
  const Arc* arcs() const { return arcs_.empty() ? nullptr : arcs_.data(); }

  std::uint64_t mean_length() const { return mean_length_; }  // An estimate, rounded up.

 private:
  MachineMemory memory_;
  std::span<NodeSlots> layouts_;
  std::span<Slot> slots_;
  std::span<Arc> arcs_;
  std::uint64_t mean_length_ = 1;
};

// Advice on the limit that holds `shared_bytes` on each machine and `own_bytes` on each rank.
std::string limit_for_simulating(const Call& call, const MemoryBudget& budget, double shared_bytes,
                                 double own_bytes);

}  // namespace tcim
