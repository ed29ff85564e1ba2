// One copy of the graph on each machine, or one part of it.
#pragma once

#include "cluster/machine_memory.hpp"
#include "graph/graph_streams.hpp"

namespace tcim {

// The nodes, edges and labels that one machine holds.
struct MachinePart {
  IndexRange nodes;
  IndexRange edges;    // those into the nodes
  bool labels = true;  // all of them, or none
  std::shared_ptr<Partitioning> partitioning = {};

  std::uint64_t bytes(const GraphShape& shape) const {
    return 8 * (nodes.size() + 1) + edges.size() * shape.bytes_per_edge() +
           (labels ? shape.bytes_of_labels() : 0);
  }
};

// Decides what this machine holds. All ranks call it together, and only rank 0 needs to pass `offsets`.
MachinePart plan_machine_part(const Call& call, Placement placement, const GraphShape& shape,
                              const ArrayStream<std::uint64_t>& offsets, bool needs_labels);

// The part of a whole graph's array that this machine holds. It begins at the entry `first`.
template <class T>
struct ArrayWindow {
  std::span<T> array = {};
  std::uint64_t first = 0;

  // Returns the entries of `range` that lie in the window.
  std::span<T> of(IndexRange range) const {
    const IndexRange common = range.overlap({first, first + array.size()});
    return common.empty() ? std::span<T>() : array.subspan(common.begin - first, common.size());
  }

  void take(std::uint64_t place, std::span<const T> entries) const {
    const std::span<T> room = of({place, place + entries.size()});
    if (!room.empty()) std::copy_n(&entries[std::max(first, place) - place], room.size(), room.begin());
  }
};

// The offsets are as the whole graph has them, until SharedGraph::finish().
using ArrayWindows = ArraysOf<ArrayWindow>;

// A graph's arrays in machine memory, still to be filled and published. All ranks make it together.
class SharedGraph : public ArrayWindows {
 public:
  SharedGraph(const Call& call, const GraphShape& shape, const MachinePart& part);

  std::shared_ptr<MachineMemory> memory;

  // Call it after all arrays are published. The result keeps them alive.
  GraphData finish();

 private:
  GraphData graph_;
};

// This rank's share of the `held` nodes or edges of its machine, such that the job visits each exactly once.
inline IndexRange share_of_held(const Cluster& cluster, const GraphData& graph, std::uint64_t held) {
  return graph.partitioning ? IndexRange{0, held}.part(cluster.machine_rank(), cluster.machine_ranks())
                            : cluster.share({0, held});
}

// Broadcasts rank 0's report.
void broadcast_report(Cluster& cluster, ReadReport& report);

// Gives every rank the graph that rank 0 holds, or its machine's part; but not its report.
GraphData share_from_root(const Call& call, GraphData graph, Placement placement = Placement::Replicated);

// Gives every rank the labels of rank 0's graph, without its edges.
GraphData share_labels(const Call& call, const GraphData& graph);

}  // namespace tcim
