// The out-edges of a graph, laid out so that drawing the live ones costs what they number, not the degree.
//
// A likely edge gets a Bernoulli trial of its own. A node's other edges form an alias table, in which an edge
// of probability p has the rate -ln(1 - p). A Poisson number of draws from it, with the total rate as its
// mean, hits each edge independently with probability p. An empty outcome pads the total rate to a multiple
// of 1/8, so that PoissonTables can give the number of draws.
#pragma once

#include "cluster/machine_memory.hpp"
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

// Sorts the edges that leave `sources` by source, with a counting sort, and calls put(slot, target, edge) for
// each. Slots are numbered as if all nodes were sorted, with `spare` free slots after each node's edges.
// nodes[v].offset must be 0, and is left at the end of v's edges. Each thread goes through all edges for a
// part of the sources, and then calls finish(nodes, first_slot, ticker) for it. Returns the slots of
// `sources`.
template <class Node, class Put, class Finish>
IndexRange transpose(const Call& call, const GraphData& graph, IndexRange sources, std::uint64_t spare,
                     std::span<Node> nodes, const Put& put, const Finish& finish) {
  // More threads than this would only compete for the memory's bandwidth.
  constexpr std::uint64_t kMostParts = 8;
  const auto threads =
      static_cast<unsigned>(std::min({kMostParts, std::uint64_t{thread_count()}, 1 + (graph.edges() >> 17)}));
  std::vector<IndexRange> filled(threads);
  call.for_each(threads, threads, [&](std::size_t number, unsigned) {
    const IndexRange part = sources.part(number, threads);
    const auto is_own = [part](NodeId node) { return node - part.begin < part.size(); };
    ProgressTicker ticker(call.callbacks, "turning the edges around", graph.nodes());
    std::uint64_t begin = part.begin * spare;
    ticker.repeat(graph.edges(), [&](std::uint64_t edge) {
      const NodeId source = graph.sources[edge];
      begin += source < part.begin ? 1 : 0;
      if (is_own(source)) ++nodes[source].offset;
    });
    std::uint64_t end = begin;
    for (Node& node : nodes.subspan(part.begin, part.size())) {
      const std::uint64_t degree = node.offset;
      node.offset = std::exchange(end, end + degree + spare);
    }
    for (NodeId target = 0; target < graph.nodes(); ++target, ticker.advance()) {
      ticker.work(graph.in_degree(target));
      for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
        if (is_own(graph.sources[edge])) put(nodes[graph.sources[edge]].offset++, target, edge);
      }
    }
    filled[number] = {begin, end};
    finish(nodes.subspan(part.begin, part.size()), begin, ticker);
  });
  return {filled.front().begin, filled.back().end};
}

}  // namespace tcim
