// The backward search of many samples at once, level by level, in short loops whose cache misses overlap.
// All randomness is keyed by sample and node, so the batch that a sample is in cannot change it.
#pragma once

#include <memory>
#include <span>

#include "base/index_range.hpp"
#include "graph/graph_data.hpp"
#include "graph/node_set.hpp"
#include "sampling/in_edge_draw.hpp"
#include "sampling/root_draw.hpp"
#include "sampling/visits.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// What a search found. Each sample of the batch has a lane.
struct Batch {
  struct Lane {
    std::uint32_t rivals;      // in the last level
    std::uint32_t last_level;  // the size of that level, rivals included, if it has any
  };

  Buffer<Lane> lanes;
  Buffer<std::uint8_t> is_won;   // with sentinels, for each lane: has one been met as a sure node?
  std::uint32_t expansions = 0;  // one for each level, or each turn
  Visits visits;                 // level by level
  Buffer<std::uint32_t>
      is_in_tie;          // with TieDetail::Paths, for each visit: is its level a last one with a free node?
  Buffer<TieEdge> steps;  // with TieDetail::Paths: the live edges one level inward, between visit numbers
};

class BatchSearch {
 public:
  // A search ends where it meets one of the `sentinels`, which may be own seeds, as a sure node.
  BatchSearch(const GraphData& graph, const Question& question, std::span<const NodeId> sentinels);

  // Searches these samples of a stream. Gives up, with false, if several grow past `most_visits` in all.
  bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits);

  Batch& batch() { return batch_; }

 private:
  void plant_roots(std::uint64_t stream_key, IndexRange samples);
  void count_rivals(std::span<const Visit> level);
  void mark_ties(std::span<const Visit> level);
  void expand_in_turns(std::span<const Visit> level);
  void expand(std::span<const Visit> level);
  void admit_arrivals();
  void drop_arrivals_of_won_lanes();
  void fill_frontier(std::span<const Visit> level);
  void follow_live_edges(std::span<const Visit> level);
  void record_steps(std::uint32_t level_begin, std::uint32_t level_end);

  const GraphData& graph_;
  const NodeSet& rival_;
  NodeSet sentinels_;
  bool keeps_paths_;
  bool has_ties_;  // then a sentinel is sure only if no rival is in its level
  bool takes_turns_;
  RootDraw root_draw_;
  std::unique_ptr<InEdgeDraw> edge_draw_;
  Buffer<std::uint64_t> sample_keys_;
  Frontier frontier_;
  LiveInEdges live_;
  Batch batch_;
  Buffer<Visit> waiting_;  // of the level, for a later turn
  Buffer<Visit> turn_;
  Buffer<std::uint32_t> place_in_lane_;  // of each that waits
  Buffer<std::uint32_t> lane_sizes_;
};

}  // namespace tcim
