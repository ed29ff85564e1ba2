// The candidates are the nodes whose exact gains the greedy keeps. Indexing a node costs time and memory, so
// the list holds only those with the highest upper bounds, and is widened when it must be. Its width changes
// how long a selection takes, but never which seeds it picks.
//
// Where influence is high, most nodes owe their bounds to the same large samples, which the first seeds win.
// The list then goes on with a copy of the other samples, and with the far lower bounds that those give.
#pragma once

#include <memory>

#include "selection/greedy/gain_bounds.hpp"
#include "selection/greedy/lazy_greedy_queue.hpp"

namespace tcim {

// All ranks make every call together.
class CandidateList {
 public:
  // Starts wide enough to hold the `leaders` largest gains, most likely, and always holds the `first_seeds`,
  // which are yet to be picked. Gains are net of the own seeds, and of the `seeds` so far.
  CandidateList(const Problem& problem, const Constraint& constraint, const SamplePool& pool,
                std::uint64_t leaders, std::span<const NodeId> first_seeds, std::span<const NodeId> seeds,
                const CountingOptions& counting);

  // A forecast of this rank's memory, beside a pool of this size.
  static double bytes_needed(const Problem& problem, double pool_bytes);

  // The largest pool that fits in `spare` bytes, even if all of it has to be indexed.
  static double pool_bytes_that_fit(const Problem& problem, double spare);

  const NodeSet& candidates() const { return *candidates_; }

  // No other node has a higher rate.
  Score others() const { return others_; }

  LazyGreedyQueue& queue() { return *queue_; }

  // Whether the node is a candidate that has become a seed.
  bool has_seed(NodeId node) const {
    return candidates_->contains(node) && index_->is_seed(candidates_->place_of(node));
  }

  // Takes in every node that could reach `gain`, or as a first step many of them. `seeds` are those so far,
  // and about the share `done` of all.
  void widen(Score gain, std::span<const NodeId> seeds, double done);

 private:
  void list_leaders(std::span<const NodeId> seeds);
  bool overlap_much(const GainBounds::Highest& list) const;
  bool drop_won_samples(std::span<const NodeId> seeds);
  void list_nodes_above(Score floor, Score needed, std::span<const NodeId> seeds);

  const Problem& problem_;
  const Constraint constraint_;
  const CountingOptions counting_;
  const std::uint64_t leaders_;
  const SamplePool* pool_;  // The whole one, or unwon_.
  SamplePool unwon_;
  std::optional<GainBounds> bounds_;
  std::span<const NodeId> first_seeds_;
  std::unique_ptr<NodeSet> candidates_;
  std::unique_ptr<GainIndex> index_;
  std::unique_ptr<LazyGreedyQueue> queue_;
  Score others_ = 0;
};

}  // namespace tcim
