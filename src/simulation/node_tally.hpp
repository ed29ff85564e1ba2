#pragma once

#include "problem/grouping.hpp"
#include "simulation/simulator.hpp"

namespace tcim {

// How often each node ends up on either side, summed over the worlds.
class NodeTally {
 public:
  static constexpr std::size_t kNodeBytes = sizeof(std::uint64_t) + sizeof(std::uint32_t);

  explicit NodeTally(std::size_t nodes) : ours_(nodes), reached_(nodes) {}

  void add(const Adopter& adopter) {
    ours_[adopter.node] += adopter.our_share;
    ++reached_[adopter.node];
  }
  void add(const NodeTally& other);
  void sum_over(Cluster& cluster);

  Holdings of(NodeId node) const { return {ours_[node], reached_[node] * kWholeNode - ours_[node]}; }

 private:
  Buffer<std::uint64_t> ours_;
  Buffer<std::uint32_t> reached_;
};

// The tallies of all ranks, from the same worlds without the new seeds and with them.
struct NodeChances {
  const Question& question;
  const NodeTally& before;
  const NodeTally& after;
  std::uint64_t runs;

  double gain_of(NodeId node) const;
  // Fills in the evaluation's `adoption`, and makes room for the `labels` that it will get.
  void list_nodes(const Labels& labels, Evaluation& evaluation) const;
  std::vector<GroupScore> by_group(const Grouping& grouping) const;
};

}  // namespace tcim
