#pragma once

#include "cluster/machine_memory.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

// Each node's out-edges, plainly listed, once per machine. All ranks make and destroy it together.
class OutLists {
 public:
  static constexpr std::uint32_t kWholeWeight = std::uint32_t{1} << 31;

  struct Edge {
    NodeId target;
    std::uint32_t weight;  // its probability, of kWholeWeight
  };

  OutLists(const Call& call, const GraphData& graph);

  static std::uint64_t bytes_for(const GraphData& graph);

  // Returns the range of a node's edges in edges() and lengths().
  IndexRange of(NodeId node) const { return {node == 0 ? 0 : ends_[node - 1].offset, ends_[node].offset}; }
  const Edge* edges() const { return edges_.data(); }
  const std::uint32_t* lengths() const { return lengths_.data(); }  // if the graph has any

 private:
  struct End {
    std::uint64_t offset;
  };

  MachineMemory memory_;
  std::span<End> ends_;
  std::span<Edge> edges_;
  std::span<std::uint32_t> lengths_;
};

}  // namespace tcim
