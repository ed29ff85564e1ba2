// Builds a graph on all ranks, with no rank holding more of its edges than it has room for. The result is the
// one that GraphBuilder::finish() would give for all the edges.
//
// Each rank feeds its own builder, whose edges spill to a scratch file when they are many. Rank 0 collects
// every label, and gives the nodes their ids. The edges are then distributed into slices, which the ranks
// build in rounds and send to rank 0.
#pragma once

#include "graph/graph_builder.hpp"
#include "graph/graph_streams.hpp"
#include "graph/slices.hpp"
#include "graph/spooled_edges.hpp"

namespace tcim {

// All ranks make every call together.
class SpooledBuild {
 public:
  SpooledBuild(const Call& call, GraphBuilder& builder, const std::filesystem::path& scratch);

  // After reading, returns whether the values on all ranks fit one rule. If not, a single reader would refuse
  // them.
  bool agree_on_values();

  // Rank 0's builder learns what the others have read. It may then still be given a few edges, and nodes.
  void join_labels();

  // Only rank 0 gets the graph.
  GraphStreams finish();

 private:
  GraphData assign_node_ids();
  NodeId id_of(NodeKey key) const;
  Slices distribute_edges(const GraphData& header);
  GraphStreams build_slices(Slices& slices, GraphData& header);

  const Call& call_;
  Cluster& cluster_;
  GraphBuilder& builder_;
  std::filesystem::path scratch_;
  std::unique_ptr<SpooledEdges> read_;
  std::vector<IndexRange> listed_;         // on rank 0: where each rank's nodes are among the lone ones
  Buffer<NodeId> ids_;                     // of those that this rank has listed
  std::optional<NodeKey> first_number_;    // if ids are simply the numbers less this
  std::array<std::uint64_t, 2> counts_{};  // of one-way and two-way edges, on all ranks
  InEdgeTally tally_;
};

}  // namespace tcim
