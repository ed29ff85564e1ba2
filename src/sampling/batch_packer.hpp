// A search lists its visits with the samples of the batch mixed. Packing is a counting sort
// by sample: count what each sample has, make room for that in the block, and deal the visits out. Visits
// keep their order, so a sample's root comes first and its tied nodes last. Where the model needs paths, the
// steps that lie on one are dealt out in the same way, behind their sample's nodes.
#pragma once

#include "question/question.hpp"
#include "sampling/batch.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

class BatchPacker {
 public:
  // The search has ended at the `enders`. Other `sentinels` win their samples here.
  BatchPacker(const Question& question, std::span<const NodeId> enders, std::span<const NodeId> sentinels);

  // Spoils the batch.
  void append(Batch& batch, SampleBlock& block);

 private:
  void count(const Batch& batch, std::span<const TieEdge> paths);
  void settle_fates(const Batch& batch);
  void look_through_nodes(const Batch& batch);
  void make_room(const Batch& batch, SampleAppender& appender);
  void make_room_by_fate(const Batch& batch, SampleAppender& appender);
  TieHead head_of(Batch::Lane lane, std::uint32_t visits, std::uint32_t edges) const;
  void deal_nodes(const Batch& batch);
  void deal_nodes_and_number_them(const Batch& batch);
  void deal_edges(const Batch& batch, std::span<const TieEdge> paths);

  // What is stored of a lane is its whole sample, nothing, or else the one node that stands for it.
  static constexpr NodeId kWhole = kMostNodes + 1;
  static constexpr NodeId kBlank = kMostNodes + 2;

  const Question& question_;
  const NodeSet& rival_;
  NodeId first_ender_;
  NodeId first_sentinel_;
  NodeSet late_sentinels_;
  NodeSet own_;
  bool drops_unpickable_;  // samples with no node that may be picked
  bool keeps_ties_;        // otherwise tied nodes count as sure

  // For each lane:
  Buffer<std::uint32_t> visits_;      // how many it has, rivals included
  Buffer<std::uint32_t> edges_;       // how many of the paths' steps are its own
  Buffer<std::uint32_t*> room_;       // where its words begin
  Buffer<std::uint32_t*> next_word_;  // where its next word goes
  Buffer<std::uint32_t> rivals_numbered_;
  Buffer<NodeId> fates_;  // empty if all are whole
  Buffer<std::uint32_t> seen_;
  Buffer<std::uint8_t> signs_;
  Buffer<std::uint32_t*> appender_scratch_;

  // For each visit, its number within its Tie:
  Buffer<std::uint32_t> number_;
  Buffer<std::uint32_t> discarded_;  // takes the words of the lanes that are not stored whole
};

}  // namespace tcim
