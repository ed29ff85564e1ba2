// One copy of the graph on each machine.
#pragma once

#include "cluster/machine_memory.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

// All of a graph but its arrays; plain, so that it can be broadcast.
struct GraphShape {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  ProbabilityKind kind = ProbabilityKind::WeightedCascade;
  float constant_probability = 0;
  bool consecutive_labels = true;
  bool all_numbers = true;
  std::uint64_t first_label = 0;
  std::uint64_t label_bytes = 0;
  LengthScale lengths = {};

  static GraphShape of(const GraphData& graph);

  // Of its arrays.
  std::uint64_t bytes() const;
};

// A graph's arrays in machine memory, still to be filled and published. All ranks make it together.
struct SharedGraph {
  SharedGraph(const Call& call, const GraphShape& shape);

  std::shared_ptr<MachineMemory> memory;
  std::span<std::uint64_t> offsets;
  std::span<NodeId> sources;
  std::span<float> probabilities;
  std::span<std::uint32_t> lengths;
  std::span<std::uint64_t> label_offsets;
  std::span<char> label_text;
  GraphData graph;  // a view of these arrays, which keeps them alive
};

// From rank 0.
void broadcast_report(Cluster& cluster, ReadReport& report);

// Gives every rank the graph that rank 0 holds, but for its report.
GraphData share_from_root(const Call& call, GraphData graph);

}  // namespace tcim
