// What becomes of supplied samples: a pool keeps them; a tally only scores them.
#pragma once

#include "sampling/checkpoint/checkpoint.hpp"
#include "sampling/load_balancer.hpp"
#include "sampling/sample_pool.hpp"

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

  void take_stored(Piece piece, IndexRange part) override {
    const bool as_it_is = part == piece.samples.range && std::ranges::equal(piece.sentinels, sentinels_);
    pool_.add(as_it_is ? std::move(piece.samples)
                       : piece.samples.slice(part, sentinels_, problem_.question.own));
  }

  void take_drawn(SampleBlock& block) override {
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

  std::uint64_t block_bytes() const override { return SamplePool::kBlockBytes; }
  unsigned threads() const override { return thread_count(); }
  void save() override {}
  // Each block is passed on as it is taken.
  double bytes_needed(double sample_bytes) const override {
    return equal_pools_ * sample_bytes +
           greedy_bytes(problem_, static_cast<double>(pool_.bytes()) + sample_bytes);
  }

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
            PieceSaver* saver)
      : scorer_(std::move(scorer)),
        kind_{stream, Checksum().add_array(seeds).value()},
        saver_(saver),
        threads_(problem.scoring_threads()) {}

  PieceKind kind() const override { return kind_; }
  void take_stored(Piece piece, IndexRange) override { total_ += piece.score; }

  void take_drawn(SampleBlock& block) override {
    const Score score = scorer_(block);  // First, as a stop may cut it short.
    block.nodes.clear();
    block.ties.clear();
    const std::lock_guard lock(mutex_);
    total_ += score;
    if (saver_ != nullptr) unsaved_.emplace_back(block.range, score);
  }

  std::uint64_t block_bytes() const override { return std::uint64_t{4} << 20; }
  unsigned threads() const override { return threads_; }

  // Adjoining ranges make one piece.
  void save() override {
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

// Ends a job that cannot fit as early as that can be told, from the mean size of its samples so far.
class PoolForecast {
 public:
  explicit PoolForecast(const Problem& problem)
      : problem_(problem), spare_at_start_(static_cast<double>(problem.memory.spare_per_rank())) {}

  // Of all ranks, from any stream.
  void observe(double samples, double bytes) {
    samples_ += samples;
    bytes_ += bytes;
  }

  // For when samples are about to change their size.
  void forget() { samples_ = bytes_ = 0; }

  bool has_observed() const { return samples_ > 0; }

  // Fails unless each rank has room for the samples that it has still to get, of a pool of `count`.
  void require(const SampleSink& sink, std::uint64_t own_samples_left, std::uint64_t count) const {
    if (!has_observed()) return;  // A refusal could not yet say how many would fit.
    problem_.memory.require(sink.bytes_needed(bytes_each() * static_cast<double>(own_samples_left)),
                            fmt::format("a pool of {}", counted(count, "sample")));
  }

  // The samples that this rank could still take. All ranks call it together.
  std::uint64_t room_in(const SampleSink& sink) const {
    if (!has_observed()) return RankStatus::kAnyNumber;
    const auto spare = static_cast<double>(problem_.memory.own_spare());
    std::uint64_t room = 0;
    for (std::uint64_t step = RankStatus::kAnyNumber; step > 0; step /= 2) {
      if (sink.bytes_needed(bytes_each() * static_cast<double>(room + step)) <= spare) room += step;
    }
    return room;
  }

  // Over all ranks, even if all of them had to be indexed.
  double samples_that_fit() const {
    if (!has_observed()) return 0;
    return pool_bytes_that_fit(problem_, spare_at_start_) / bytes_each() * problem_.call.cluster.ranks();
  }

 private:
  double bytes_each() const { return bytes_ / samples_; }

  const Problem& problem_;
  double spare_at_start_;
  double samples_ = 0;
  double bytes_ = 0;
};

}  // namespace tcim
