// Puts drawn and stored samples into a pool, and hands the drawn ones to the checkpoint.
#pragma once

#include "base/shared_sums.hpp"
#include "sampling/sample_sinks.hpp"

namespace tcim {

class PoolKeeper {
 public:
  // `saver` may be null.
  PoolKeeper(const Problem& problem, SamplePool& pool, bool may_count, std::span<const NodeId> sentinels,
             PieceSaver* saver)
      : problem_(problem),
        pool_(pool),
        sentinels_(sentinels),
        saver_(saver),
        lone_(may_count ? pool.start_counting(problem.graph.nodes()) : std::span<std::uint64_t>()),
        counts_(lone_, thread_count()) {}

  // `equal_pools` is how many pools of this size are about to be grown.
  SampleSink sink(Stream stream, int equal_pools) {
    // A block that is to be counted stays in the cache, and its memory serves the next.
    constexpr std::uint64_t kCountedBlockBytes = std::uint64_t{1} << 20;
    const PieceKind kind{stream, tag_of(sentinels_)};
    const ParallelSampler::Sink drawn{
        [=, this](SampleBlock& block, unsigned thread) { take_drawn(kind, block, thread); },
        lone_.empty() ? SamplePool::kBlockBytes : kCountedBlockBytes};
    const auto bytes_needed = [=, this](double more) {
      if (!lone_.empty()) more *= kept_bytes_ / (counted_bytes_ + 1);
      return equal_pools * more + greedy_bytes(problem_, static_cast<double>(pool_.bytes()) + more);
    };
    return {kind, [this](Piece piece, IndexRange part) { take_stored(std::move(piece), part); }, drawn,
            thread_count(), bytes_needed};
  }

 private:
  void take_stored(Piece piece, IndexRange part) {
    if (part != piece.samples.range || !std::ranges::equal(piece.sentinels, sentinels_))
      piece.samples = piece.samples.slice(part, sentinels_, problem_.question.own);
    lone_.empty() ? pool_.add(std::move(piece.samples)) : count(piece.samples, 0);
  }

  void take_drawn(const PieceKind& kind, SampleBlock& block, unsigned thread) {
    if (!lone_.empty()) {
      if (saver_ != nullptr) saver_->add(kind, block, sentinels_, 0, PieceSaver::Copy);
      return count(block, thread);
    }
    // After a full block comes another like it.
    SampleBlock next;
    if (block.bytes() >= SamplePool::kBlockBytes) {
      next.nodes.expect(block.nodes.size());
      next.ties.expect(block.ties.size());
    }
    block.nodes.shrink_to_fit();
    block.ties.shrink_to_fit();
    if (saver_ != nullptr) saver_->add(kind, block, sentinels_, 0, PieceSaver::Borrow);
    const std::lock_guard lock(mutex_);
    pool_.add(std::exchange(block, std::move(next)));
  }

  void count(const SampleBlock& block, unsigned thread) {
    const auto add = counts_.adder(thread);
    SampleBlock rest = block.without_lone([add](NodeId node) { add(node, 1); });
    add.flush();
    const std::lock_guard lock(mutex_);
    counted_bytes_ += static_cast<double>(block.bytes());
    kept_bytes_ += static_cast<double>(rest.bytes());
    pool_.add(std::move(rest));
  }

  const Problem& problem_;
  SamplePool& pool_;
  std::span<const NodeId> sentinels_;
  PieceSaver* saver_;
  std::span<std::uint64_t> lone_;  // empty unless it counts
  SharedSums<std::uint64_t> counts_;
  double counted_bytes_ = 0;
  double kept_bytes_ = 0;  // of those
  std::mutex mutex_;
};

}  // namespace tcim
