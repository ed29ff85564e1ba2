// Draws samples on the threads of one rank. Each thread claims a range of samples and fills a block of its
// own. The ranges shrink as the work runs out (guided self-scheduling), so that blocks are large and the
// threads still finish together.
#pragma once

#include "sampling/device/device_use.hpp"
#include "sampling/sample_pool.hpp"
#include "sampling/search/sampler.hpp"

namespace tcim {

// All ranks make every call together.
class ParallelSampler {
 public:
  // Where the samples go. take(block, thread) is called on several threads at once, and may keep the
  // block's arrays. It gets a block soon after that has reached `block_bytes`.
  struct Sink {
    std::function<void(SampleBlock&, unsigned thread)> take;
    std::uint64_t block_bytes;
  };

  struct Work {
    std::uint64_t key;                  // of the stream
    std::vector<IndexRange> unclaimed;  // from the last range to the next
    // All threads call it between their batches. Once it is false, each draws at most one more.
    std::function<bool()> has_time = [] { return true; };
    std::uint64_t room = ~std::uint64_t{0};  // The samples that this rank can still hold.
  };

  struct Drawn {
    std::uint64_t claimed = 0;
    std::uint64_t samples = 0;
    std::uint64_t bytes = 0;
    std::uint64_t visits = 0;  // of the processor alone
  };

  ParallelSampler(const Problem& problem, std::span<const NodeId> fixed_seeds, unsigned most_threads);

  unsigned threads() const { return workers_.threads(); }

  // Draws until the time or the work runs out. What is claimed and not yet drawn comes first the next time.
  Drawn draw(Work work, const Sink& sink);
  std::uint64_t claimed_and_undrawn() const;

  // Hands over the blocks that are not full.
  void flush(const Sink& sink);

  // Draws and hands over all these samples. All threads call `report` between their batches.
  Drawn draw_all(std::uint64_t key, IndexRange samples, const Sink& sink,
                 const std::function<void()>& report) {
    const Drawn drawn = draw({key, {samples}, [&] { return report(), true; }}, sink);
    flush(sink);
    return drawn;
  }

  // Grows a pool that is not saved to `size`, with an equal share for each rank. Returns the nodes that all
  // their searches visited, so the problem must have no device.
  std::uint64_t grow(SamplePool& pool, std::uint64_t key, std::uint64_t size,
                     const std::function<void()>& report);

 private:
  struct Worker {
    Sampler sampler;
    SampleBlock block = {};
    std::uint64_t end = 0;  // of its claim, which starts where the block ends
    Drawn drawn = {};
    std::optional<DeviceSampler> on_card = {};

    std::uint64_t batch_size() const { return on_card ? on_card->batch_size() : sampler.batch_size(); }
    std::uint64_t undrawn() const { return end - block.range.end; }
  };

  void run_worker(unsigned number, unsigned thread, const Sink& sink);
  IndexRange claim(std::uint64_t least, std::optional<std::uint64_t> only_from);
  static void hand_over(SampleBlock& block, unsigned thread, const Sink& sink);

  const Problem& problem_;
  const Call& call_;
  std::shared_ptr<const KnownSeeds> seeds_;
  std::unique_ptr<Lockstep> lockstep_;       // if the graph is partitioned
  std::unique_ptr<const CardJob> card_job_;  // once a GPU is in use
  double seconds_each_ = 0;                  // for a sample, in the last draw
  PerThread<Worker> workers_;

  std::mutex mutex_;  // It guards the claims.
  Work work_;
  std::atomic<std::uint64_t> unclaimed_ = 0;
};

}  // namespace tcim
