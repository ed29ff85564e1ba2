// The candidates: the nodes whose exact gains the greedy keeps. Indexing a node costs time and memory, so the
// list holds only those with the highest ceilings, and is widened when it must be. How wide to make it is a
// guess that decides the cost of a selection, and never its outcome.
#pragma once

#include <optional>

#include "selection/greedy/gain_ceilings.hpp"
#include "selection/greedy/gain_index.hpp"

namespace tcim {

// All ranks make every call together.
class Shortlist {
 public:
  // Starts wide enough to hold the `leaders` largest gains, most likely.
  Shortlist(const Problem& problem, const SamplePool& pool, std::uint64_t leaders,
            const CountingOptions& counting);

  // A forecast of this rank's memory, beside a pool of this size.
  static double bytes_needed(const Problem& problem, double pool_bytes);

  const NodeSet& candidates() const { return *candidates_; }

  // No other node gains more.
  Score others() const { return others_; }

  // Of the candidates, on this rank's samples.
  GainIndex& index() { return *index_; }

  // Takes in every node that could reach `gain`, or as a first step many of them. `seeds` are those so far.
  void widen(Score gain, std::span<const NodeId> seeds);

 private:
  void list_nodes_above(Score floor, Score needed, std::span<const NodeId> seeds);

  const Problem& problem_;
  const SamplePool& pool_;
  const GainCeilings ceilings_;
  std::unique_ptr<NodeSet> candidates_;
  std::unique_ptr<GainIndex> index_;
  Score others_ = 0;
};

}  // namespace tcim
