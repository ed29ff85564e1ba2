// Gets the ranks the samples that an algorithm asks for: from the checkpoint where it has them
// (CheckpointLoader), and newly drawn otherwise. A sample stays on the rank that got it. While they draw, the
// ranks synchronize a few times a second, to agree on progress, shares, memory, saving and stopping.
#pragma once

#include "sampling/checkpoint_loader.hpp"

namespace tcim {

class ResumableSampler {
 public:
  // If the method has no checkpoint, nothing is saved.
  explicit ResumableSampler(const Problem& problem);

  // From now on searches end at these, which must be the first of any seeds that are picked or scored. A pool
  // that was grown before keeps its samples as they were.
  void set_sentinels(std::vector<NodeId> sentinels);
  std::span<const NodeId> sentinels() const { return sentinels_; }

  // How many samples, over all ranks, would surely fit, to judge by those so far. Needs no other rank.
  double samples_that_fit() const { return forecast_.samples_that_fit(); }

  // Grows the pool of this stream to `count` samples, in new blocks at its end. `equal_pools` is how many
  // pools of that size are about to be grown, this one included, for the memory forecast.
  void grow(SamplePool& pool, Stream stream, std::uint64_t count, std::string_view phase,
            int equal_pools = 1);

  // The seeds' total score on the first `count` samples of a stream, which are not kept. Several threads may
  // call the `scorer` at once.
  using BlockScorer = std::function<Score(const SampleBlock&)>;
  Score score(std::span<const NodeId> seeds, const BlockScorer& scorer, Stream stream, std::uint64_t count,
              std::string_view phase);

  // Runs an algorithm. Whether it ends or is stopped, all that was drawn is then in the checkpoint.
  void run_and_save(const std::function<void()>& algorithm);

  Resumed resumed() const { return loader_.so_far(); }

 private:
  // Summed over the ranks.
  struct JobStatus {
    std::uint64_t samples = 0;
    std::uint64_t bytes = 0;
    std::uint32_t stop_requests = 0;
    std::uint32_t save_requests = 0;
  };

  bool counts_lone(std::uint64_t samples) const;
  JobStatus work_until_exchange(double seconds, const SampleSink& sink, LoadBalancer& balancer);
  std::uint64_t measured(std::uint64_t samples, double seconds);
  void draw(const SampleSink& sink, std::span<const IndexRange> missing, IndexRange wanted,
            std::string_view phase);
  void provide(const SampleSink& sink, IndexRange wanted, std::string_view phase);
  void saving_at_a_stop(const std::function<void()>& work, const SampleSink* sink);
  PieceSaver* saver() const { return checkpoint_ ? &checkpoint_->saver() : nullptr; }

  const Problem& problem_;
  std::vector<NodeId> sentinels_;
  std::unique_ptr<Checkpoint> checkpoint_;  // may be null
  PoolForecast forecast_;
  CheckpointLoader loader_;
  std::unique_ptr<ParallelSampler> sampler_;
  unsigned threads_ = 0;              // that it was allowed
  std::vector<RankStatus> statuses_;  // from the last status exchange
  double recent_samples_ = 0;         // of this rank
  double recent_seconds_ = 0;
};

}  // namespace tcim
