// The out-edges of a graph, laid out so that drawing the live ones costs what they number, not the degree.
//
// A likely edge gets a coin. The rest of a node's edges form a dartboard on which an edge of probability p
// has the area -ln(1 - p). A Poisson number of darts, with the board's area as its mean, hits each edge with
// probability p, and independently of the others. The board is padded with a blank to whole eighths, so that
// a few tables serve for the number of darts.
#pragma once

#include <cstdint>
#include <span>

#include "base/progress_ticker.hpp"
#include "cluster/machine_memory.hpp"
#include "cluster/memory_budget.hpp"
#include "graph/graph_data.hpp"
#include "simulation/alias_table.hpp"

namespace tcim {

// What a lost coin or a dart on the blank gives.
inline constexpr NodeId kNobody = ~NodeId{0};

// One node's out-edges: `coins` slots from `first`, then the `board` slots of an alias table. Small, since
// fetching these is much of a simulation's time.
struct Outlet {
  std::uint64_t first : 41;
  std::uint64_t eighths : 23;  // the area of the board
  std::uint32_t coins;
  std::uint32_t board;
};

// Held once per machine. All ranks make and destroy it together.
class OutEdges {
 public:
  OutEdges(const Call& call, const GraphData& graph);

  static std::uint64_t bytes_for(const GraphData& graph);

  NodeId nodes() const { return static_cast<NodeId>(outlets_.size()); }
  const Outlet* outlets() const { return outlets_.data(); }
  const Slot* slots() const { return slots_.data(); }

 private:
  IndexRange gather(const GraphData& graph, IndexRange sources, ProgressTicker& ticker);
  void arrange(Outlet& outlet, AliasBuilder& builder);

  MachineMemory memory_;
  std::span<Outlet> outlets_;
  std::span<Slot> slots_;
};

// Advice on the limit that holds `shared_bytes` on each machine and `own_bytes` on each rank.
std::string limit_for_simulating(const Call& call, const MemoryBudget& budget, double shared_bytes,
                                 double own_bytes);

}  // namespace tcim
