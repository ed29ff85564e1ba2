// What becomes of supplied samples: a pool keeps them; a tally only scores them.
#pragma once

#include "sampling/checkpoint/piece_saver.hpp"
#include "sampling/greedy_memory.hpp"

namespace tcim {

class SampleSink {
 public:
  virtual ~SampleSink() = default;

  // The kind of checkpoint piece that this sink saves and can use.
  virtual PieceKind kind() const = 0;

  // Takes the `part` of a stored piece.
  virtual void take_stored(Piece piece, IndexRange part) = 0;

  // Takes newly drawn samples, and leaves the block empty. Draws end at block_bytes() or so. As many as
  // threads() may call it at once.
  virtual void take_drawn(SampleBlock& block) = 0;
  virtual std::uint64_t block_bytes() const = 0;
  virtual unsigned threads() const = 0;

  // Gives the saver whatever it has taken but not passed on.
  virtual void save() = 0;

  // The memory that it will still need, given the bytes of the samples yet to come to this rank.
  virtual double bytes_needed(double sample_bytes) const = 0;
};

// `saver` may be null.
class PoolSink : public SampleSink {
 public:
  PoolSink(const Problem& problem, SamplePool& pool, Stream stream, std::span<const NodeId> sentinels,
           int equal_pools, PieceSaver* saver)
      : problem_(problem),
        pool_(pool),
        stream_(stream),
        sentinels_(sentinels),
        equal_pools_(equal_pools),
        saver_(saver) {}

  PieceKind kind() const override { return {stream_, tag_of(sentinels_)}; }
  void take_stored(Piece piece, IndexRange part) override;
  void take_drawn(SampleBlock& block) override;
  std::uint64_t block_bytes() const override { return SamplePool::kBlockBytes; }
  unsigned threads() const override { return thread_count(); }
  void save() override {}  // Each block is passed on as it is taken.
  double bytes_needed(double sample_bytes) const override;

 private:
  const Problem& problem_;
  SamplePool& pool_;
  Stream stream_;
  std::span<const NodeId> sentinels_;
  int equal_pools_;
  PieceSaver* saver_;
  std::mutex mutex_;
};

// Several threads may call it at once.
using BlockScorer = std::function<Score(const SampleBlock&)>;

class TallySink : public SampleSink {
 public:
  TallySink(const Problem& problem, std::span<const NodeId> seeds, BlockScorer scorer, Stream stream,
            PieceSaver* saver);

  PieceKind kind() const override { return kind_; }
  void take_stored(Piece piece, IndexRange) override { total_ += piece.score; }
  void take_drawn(SampleBlock& block) override;
  std::uint64_t block_bytes() const override { return std::uint64_t{4} << 20; }
  unsigned threads() const override { return threads_; }
  void save() override;
  double bytes_needed(double) const override { return 0; }

  // On this rank's samples.
  Score total() const { return total_; }

 private:
  BlockScorer scorer_;
  PieceKind kind_;
  PieceSaver* saver_;
  Score total_ = 0;
  unsigned threads_;
  std::vector<std::pair<IndexRange, Score>> unsaved_;
  std::mutex mutex_;
};

}  // namespace tcim
