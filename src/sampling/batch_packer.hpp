// A search lists its visits level by level, with the samples of the batch mixed. Packing is a counting sort
// by sample: count what each sample has, make room for that in the block, and deal the visits out. Visits
// keep their order, so a sample's root comes first and its tied nodes last. Where the model needs paths, the
// steps that lie on one are dealt out in the same way, behind their sample's nodes.
#pragma once

#include "sampling/batch_search.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

class BatchPacker {
 public:
  BatchPacker(const NodeSet& rival, TieDetail detail, std::span<const NodeId> sentinels)
      : rival_(rival),
        first_sentinel_(sentinels.empty() ? 0 : sentinels[0]),
        keeps_ties_(detail != TieDetail::None) {}

  // Spoils the batch.
  void append(Batch& batch, SampleBlock& block);

 private:
  void count(const Batch& batch, std::span<const TieEdge> paths);
  void make_room(const Batch& batch, SampleAppender& appender);
  void count_won_lanes_as_one_node(Batch& batch);
  void fill_won_lanes(const Batch& batch);
  void deal_nodes(const Batch& batch);
  void deal_nodes_and_number_them(const Batch& batch);
  void deal_edges(const Batch& batch, std::span<const TieEdge> paths);

  const NodeSet& rival_;
  NodeId first_sentinel_;
  bool keeps_ties_;  // otherwise tied nodes count as sure

  // For each lane:
  Buffer<std::uint32_t> visits_;      // how many it has, rivals included
  Buffer<std::uint32_t> edges_;       // how many of the paths' steps are its own
  Buffer<std::uint32_t*> room_;       // where its words begin
  Buffer<std::uint32_t*> next_word_;  // where its next word goes
  Buffer<std::uint32_t> rivals_numbered_;
  Buffer<std::uint32_t*> appender_scratch_;

  // For each visit, its number within its Tie:
  Buffer<std::uint32_t> number_;
  Buffer<std::uint32_t> discarded_;  // takes the visits of the lanes that a sentinel won
};

}  // namespace tcim
