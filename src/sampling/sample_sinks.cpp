#include "sampling/sample_sinks.hpp"

#include "base/checksum.hpp"

namespace tcim {

void PoolSink::take_stored(Piece piece, IndexRange part) {
  const bool as_it_is = part == piece.samples.range && std::ranges::equal(piece.sentinels, sentinels_);
  pool_.add(as_it_is ? std::move(piece.samples)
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
  if (saver_ != nullptr) saver_->add(kind(), block, sentinels_, 0);
  const std::lock_guard lock(mutex_);
  pool_.add(std::exchange(block, std::move(next)));
}

double PoolSink::bytes_needed(double sample_bytes) const {
  return equal_pools_ * sample_bytes +
         greedy_bytes(problem_, static_cast<double>(pool_.bytes()) + sample_bytes);
}

TallySink::TallySink(const Problem& problem, std::span<const NodeId> seeds, BlockScorer scorer, Stream stream,
                     PieceSaver* saver)
    : scorer_(std::move(scorer)),
      kind_{stream, Checksum().add_array(seeds).value()},
      saver_(saver),
      threads_(problem.scoring_threads()) {}

void TallySink::take_drawn(SampleBlock& block) {
  const Score score = scorer_(block);  // First, as a stop may cut it short.
  block.nodes.clear();
  block.ties.clear();
  const std::lock_guard lock(mutex_);
  total_ += score;
  if (saver_ != nullptr) unsaved_.emplace_back(block.range, score);
}

// Adjoining ranges make one piece.
void TallySink::save() {
  std::ranges::sort(unsaved_, {}, [](const auto& tally) { return tally.first.begin; });
  for (auto next = unsaved_.begin(); next != unsaved_.end();) {
    auto [range, score] = *next++;
    for (; next != unsaved_.end() && next->first.begin == range.end; ++next) {
      range.end = next->first.end;
      score += next->second;
    }
    saver_->add(kind_, {range, {}, {}}, {}, score);
  }
  unsaved_.clear();
}

}  // namespace tcim
