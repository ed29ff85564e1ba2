// A search returns one list of visits, in which the samples of the batch are interleaved. Packing is a
// counting sort by sample: it counts what each sample has, makes room for that in the block, and scatters the
// visits there. Visits keep their order, so a sample's root comes first and its tied nodes last. If the model
// needs shortest paths, their edges are scattered in the same way, behind their sample's nodes.
#pragma once

#include "problem/question.hpp"
#include "sampling/sample_block.hpp"
#include "sampling/search/batch.hpp"

namespace tcim {

class BatchPacker {
 public:
  // The search has stopped at the `stop_nodes`. It could not stop at the `fixed_seeds`, so the packer looks
  // for those in each finished sample.
  BatchPacker(const Question& question, std::span<const NodeId> stop_nodes,
              std::span<const NodeId> fixed_seeds);

  // Overwrites the batch's steps, so a batch can be packed only once.
  void append(Batch& batch, SampleBlock& block);

 private:
  void count(const Batch& batch, std::span<const TieEdge> paths);
  void find_outcomes(const Batch& batch);
  void look_through_nodes(const Batch& batch);
  void make_room(const Batch& batch, SampleAppender& appender);
  void make_room_by_outcome(const Batch& batch, SampleAppender& appender);
  TieHead head_of(Batch::Lane lane, std::uint32_t visits, std::uint32_t edges) const;
  void scatter_nodes(const Batch& batch);
  void scatter_and_number_nodes(const Batch& batch);
  void scatter_edges(const Batch& batch, std::span<const TieEdge> paths);

  const Question& question_;
  const Rival& rival_;
  StandIns stand_ins_;
  NodeSet fixed_seeds_;
  NodeSet own_;
  bool drops_unpickable_;  // Whether to look for samples that have no node to pick.
  bool keeps_ties_;        // If not, tied nodes count as sure ones.

  // For each lane:
  Buffer<std::uint32_t> visits_;      // how many it has, rivals included
  Buffer<std::uint32_t> edges_;       // how many of the paths' steps are its own
  Buffer<std::uint32_t*> room_;       // where its words begin
  Buffer<std::uint32_t*> next_word_;  // where its next word goes
  Buffer<std::uint32_t> rivals_numbered_;
  Buffer<Outcome> outcomes_;  // empty if all are whole
  Buffer<NodeId> roots_;
  Buffer<std::uint32_t> seen_;
  Buffer<std::uint8_t> kinds_found_;
  Buffer<std::uint32_t*> appender_scratch_;

  // For each visit, its number within its Tie:
  Buffer<std::uint32_t> number_;
  Buffer<std::uint32_t> discarded_;  // takes the words of the lanes that are not stored whole
};

}  // namespace tcim
