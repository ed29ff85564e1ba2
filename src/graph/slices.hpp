// Distributes edges by their targets into ranges of nodes, called slices. Slice s belongs to the rank s %
// ranks, and is small enough for that rank to build in memory.
#pragma once

#include "cluster/call.hpp"
#include "graph/edge_runs.hpp"
#include "graph/in_edges.hpp"

namespace tcim {

class Slices {
 public:
  // The plan must be the same on all ranks.
  struct Plan {
    NodeId nodes;
    bool has_values;
    bool has_lengths;
    bool spills;
    std::uint64_t room;  // the bytes that a rank may use
  };

  // All ranks make every call together. Each of this rank's `targets` stands for `stride` edges.
  Slices(Cluster& cluster, const Plan& plan, const std::filesystem::path& folder,
         std::span<const NodeId> targets, std::uint64_t stride);

  // Sends the edges of `run`, with `ends` as their node ids, to their slices. Returns false if no rank had
  // any.
  bool distribute(std::span<const RawEdge> ends, const EdgeRun& run, bool is_two_way);

  std::size_t count() const { return cuts_.size() - 1; }
  // Cuts cannot divide a node's edges, so repeats can make a slice far larger than was planned.
  bool is_overfull(std::size_t slice) {
    return plan_.spills && given(slice).size() + mirrored(slice).size() > most_edges_ + most_edges_ / 2;
  }

  IndexRange nodes_of(std::size_t slice) const { return {cuts_[slice], cuts_[slice + 1]}; }

  // For a slice of this rank, these return the edges as they were given, and the reverses of undirected ones.
  EdgeRuns& given(std::size_t slice) { return lists_[2 * (slice / cluster_.ranks())]; }
  EdgeRuns& mirrored(std::size_t slice) { return lists_[2 * (slice / cluster_.ranks()) + 1]; }

 private:
  static constexpr NodeId kMirrored = NodeId{1} << 31;  // marks a source

  std::size_t width() const { return 2 + (plan_.has_values ? 2 : 0) + (plan_.has_lengths ? 2 : 0); }
  void store(RawEdge arc, double value, double length);

  Cluster& cluster_;
  Plan plan_;
  int shift_;  // Cuts fall between groups of 2^shift_ nodes.
  std::vector<std::uint64_t> cuts_{0};
  std::vector<std::uint32_t> rank_of_group_;
  std::vector<std::uint32_t> list_of_group_;
  std::vector<EdgeRuns> lists_;
  std::uint64_t most_edges_;  // in one slice
  std::size_t most_held_;     // in one list
  Buffer<std::uint32_t> places_;
  AlltoallBuffer outgoing_;
  AlltoallBuffer incoming_;
};

}  // namespace tcim
