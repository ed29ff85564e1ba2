// The backward search of many samples at once, in short loops whose cache misses overlap. All randomness is
// keyed by sample and node, so the batch that a sample is in cannot change it.
#pragma once

#include <span>

#include "base/index_range.hpp"
#include "sampling/visits.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// What a search found. Each sample of the batch has a lane. Its last level is what ties with the nearest
// rival.
struct Batch {
  struct Lane {
    std::uint32_t rivals;      // in the last level
    std::uint32_t last_level;  // the size of that level, rivals included, if it has any
  };

  enum Verdict : std::uint8_t {
    Open = 0,
    Won = 1,   // a sentinel has been met as a sure node
    Lost = 2,  // the rival takes the root before our seeds start
  };

  Buffer<Lane> lanes;
  Buffer<std::uint8_t> verdicts;  // for each lane; may be empty if all are open
  std::uint32_t expansions = 0;   // one for each level, or each turn
  std::uint64_t visited = 0;      // counting the nodes that turned out not to matter
  std::span<const Visit> visits;  // of each lane, the root first and the last level last
  Buffer<std::uint32_t>
      is_in_tie;          // with TieDetail::Paths, for each visit: is its level a last one with a free node?
  Buffer<TieEdge> steps;  // with TieDetail::Paths: the edges of shortest paths, from the roots outwards,
                          // between visit numbers
};

class BatchSearch {
 public:
  virtual ~BatchSearch() = default;

  // Searches these samples of a stream. Gives up, with false, if several grow past `most_visits` in all.
  virtual bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) = 0;

  // See Expander.
  virtual void help_the_others() {}
};

}  // namespace tcim
