#pragma once

#include "sampling/batch_search.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

// Sorts a batch's visits by sample into a block, and keeps of each tie what the model needs.
class BatchPacker {
 public:
  BatchPacker(const NodeSet& rival, TieDetail detail) : rival_(rival), detail_(detail) {}

  // Spoils the batch.
  void append(Batch& batch, SampleBlock& block);

 private:
  void keep_shortest_paths(Batch& batch);
  std::uint32_t* lay_out(const Batch& batch, SampleBlock& block);
  void place_nodes(const Batch& batch);
  void place_edges(const Batch& batch);

  const NodeSet& rival_;
  TieDetail detail_;
  std::span<const TieEdge> edges_;  // within the batch's steps
  // For each lane:
  Buffer<std::uint32_t> visit_count_;
  Buffer<std::uint32_t> edge_count_;
  Buffer<std::uint32_t> starts_;  // in the new words of SampleBlock::nodes
  Buffer<std::uint32_t*> first_word_;
  Buffer<std::uint32_t*> next_word_;
  Buffer<std::uint32_t> rivals_placed_;
  // For each visit, its number within its sample:
  Buffer<std::uint32_t> number_;
};

}  // namespace tcim
