#include "selection/supply/sample_sinks.hpp"

#include "base/checksum.hpp"
#include "selection/greedy/candidate_list.hpp"

namespace tcim {

void PoolSink::take_stored(Piece piece, IndexRange part) {
  const bool as_it_is = part == piece.samples.range && std::ranges::equal(piece.sentinels, sentinels_);
  pool_.blocks.push_back(as_it_is ? std::move(piece.samples)
                                  : piece.samples.slice(part, sentinels_, problem_.question.own));
}

void PoolSink::take_drawn(SampleBlock& block) {
  // After a full block comes another like it.
  SampleBlock next;
  if (block.bytes() >= block_bytes()) {
    next.nodes.expect(block.nodes.size());
    next.ties.expect(block.ties.size());
  }
  block.nodes.shrink_to_fit();
  block.ties.shrink_to_fit();
  pool_.blocks.push_back(std::move(block));
  block = std::move(next);
  if (saver_ != nullptr) saver_->add(kind(), pool_.blocks.back(), sentinels_, 0);
}

double PoolSink::bytes_needed(double sample_bytes) const {
  return equal_pools_ * sample_bytes +
         CandidateList::bytes_needed(problem_, static_cast<double>(pool_.bytes()) + sample_bytes);
}

TallySink::TallySink(const Problem& problem, std::span<const NodeId> seeds, Stream stream, PieceSaver* saver)
    : scorer_(problem, seeds), kind_{stream, Checksum().add_array(seeds).value()}, saver_(saver) {}

void TallySink::take_drawn(SampleBlock& block) {
  const Score score = sum_of(scorer_.gains({&block, 1}));  // First, as a stop may cut it short.
  if (block.range.begin != unsaved_.end) {
    save();
    unsaved_.begin = block.range.begin;
  }
  total_ += score;
  unsaved_score_ += score;
  unsaved_.end = block.range.end;
  block.nodes.clear();
  block.ties.clear();
}

void TallySink::save() {
  if (saver_ != nullptr && !unsaved_.empty()) saver_->add(kind_, {unsaved_, {}, {}}, {}, unsaved_score_);
  unsaved_.begin = unsaved_.end;
  unsaved_score_ = 0;
}

}  // namespace tcim
