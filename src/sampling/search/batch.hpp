// Many samples are searched backwards at once, in short loops whose cache misses overlap. All randomness is
// keyed by sample and node, so a sample is the same in any batch.
#pragma once

#include <span>

#include "base/index_range.hpp"
#include "problem/rival.hpp"
#include "sampling/sample_block.hpp"
#include "sampling/search/visits.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// What a search found. A sample's place in the batch is its lane, as in a SIMD register. Its last level holds
// the nearest rival seeds and the nodes that tie with them.
struct Batch {
  struct Lane {
    std::uint32_t rivals;      // in the last level
    std::uint32_t last_level;  // the size of that level, rivals included, if it has any
  };

  bool is_rival(const Rival& rival, Visit visit) const {
    return rival.is_seed(node_of(visit), keys[lane_of(visit)]);
  }

  Buffer<Lane> lanes;
  std::span<const std::uint64_t> keys;  // of each lane's sample
  Buffer<Outcome> outcomes;             // for each lane; may be empty if all are whole
  std::uint32_t expansions = 0;         // one for each level, or each turn
  std::uint64_t visited = 0;            // counting the nodes that turned out not to matter
  std::span<const Visit> visits;        // of each lane, the root first and the last level last

  // Only with TieDetail::Paths: for each visit, whether it is in a last level that has a tied node; and the
  // edges of shortest paths, from the roots outwards, as pairs of visit numbers.
  Buffer<std::uint32_t> is_in_tie;
  Buffer<TieEdge> steps;
};

class BatchSearch {
 public:
  virtual ~BatchSearch() = default;

  // Searches these samples of a stream. Gives up, with false, if several grow past `most_visits` in all.
  virtual bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) = 0;

  // On a partitioned graph, answers the requests of other ranks until their batches are done.
  virtual void serve_other_ranks() {}
};

}  // namespace tcim
