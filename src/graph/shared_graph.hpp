// One copy of the graph on each machine, or one part of it.
#pragma once

#include "cluster/machine_memory.hpp"
#include "graph/graph_streams.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// What one machine holds.
struct Holding {
  IndexRange nodes;
  IndexRange edges;    // those into the nodes
  bool labels = true;  // all of them, or none
  std::shared_ptr<Partitioning> partitioning = {};

  std::uint64_t bytes(const GraphShape& shape) const {
    return 8 * (nodes.size() + 1) + edges.size() * shape.bytes_per_edge() +
           (labels ? shape.bytes_of_labels() : 0);
  }
};

// All ranks call it together. Only rank 0's `offsets` count.
Holding plan_holding(const Call& call, Placement placement, const GraphShape& shape,
                     const ArrayStream<std::uint64_t>& offsets, bool needs_labels);

// Where the entries from `first` on of a whole graph's array are to go.
template <class T>
struct ArrayWindow {
  std::span<T> array = {};
  std::uint64_t first = 0;

  // What it has of `range`.
  std::span<T> of(IndexRange range) const {
    const IndexRange common = range.overlap({first, first + array.size()});
    return common.empty() ? std::span<T>() : array.subspan(common.begin - first, common.size());
  }

  void take(std::uint64_t place, std::span<const T> entries) const {
    const std::span<T> room = of({place, place + entries.size()});
    if (!room.empty()) std::copy_n(&entries[std::max(first, place) - place], room.size(), room.begin());
  }
};

struct ArrayWindows {
  ArrayWindow<std::uint64_t> offsets;  // as the whole graph has them, until SharedGraph::finish()
  ArrayWindow<NodeId> sources;
  ArrayWindow<float> probabilities;
  ArrayWindow<std::uint32_t> lengths;
  ArrayWindow<std::uint64_t> label_offsets;
  ArrayWindow<char> label_text;
};

// A graph's arrays in machine memory, still to be filled and published. All ranks make it together.
class SharedGraph : public ArrayWindows {
 public:
  SharedGraph(const Call& call, const GraphShape& shape, const Holding& holding);

  std::shared_ptr<MachineMemory> memory;

  // Once all is published. It keeps the arrays alive.
  GraphData finish();

 private:
  GraphData graph_;
};

// This rank's part of some things that its machine holds of the graph, so that all ranks look at each once.
inline IndexRange share_of_held(const Cluster& cluster, const GraphData& graph, std::uint64_t held) {
  return graph.partitioning ? IndexRange{0, held}.part(cluster.machine_rank(), cluster.machine_ranks())
                            : cluster.share({0, held});
}

// From rank 0.
void broadcast_report(Cluster& cluster, ReadReport& report);

// Gives every rank the graph that rank 0 holds, or its machine's part; but not its report.
GraphData share_from_root(const Call& call, GraphData graph, Placement placement = Placement::Replicated);

// Likewise, but none of its edges.
GraphData share_labels(const Call& call, const GraphData& graph);

}  // namespace tcim
