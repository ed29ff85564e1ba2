// Gets the ranks the samples that an algorithm asks for: from the checkpoint where it has them, and newly
// drawn otherwise. While drawing, the ranks meet a few times a second to agree on progress, memory, saving
// and stopping. A sample stays on the rank that drew it.
#pragma once

#include <optional>
#include <string_view>

#include "base/random.hpp"
#include "base/stopwatch.hpp"
#include "sampling/sampler.hpp"
#include "selection/problem.hpp"
#include "storage/checkpoint.hpp"
#include "tcim/select.hpp"

namespace tcim {

class SampleSink;

class SampleSupply {
 public:
  SampleSupply(const Problem& problem, const SelectOptions& options);

  // Grows the pool of this stream to `count` samples, in new blocks at its end. `twins` is how many pools
  // of that size are about to be grown, this one included, for the memory forecast.
  void grow(SamplePool& pool, Stream stream, std::uint64_t count, std::string_view phase, int twins = 1);

  // The seeds' total score on the first `count` samples of a stream, which are not kept.
  Score score(std::span<const NodeId> seeds, Stream stream, std::uint64_t count, std::string_view phase);

  // Says, in a note too, how many samples the checkpoint has spared.
  std::uint64_t finish();

  // What to tell the caller of a run that stops now.
  Stopped stopped() const;

 private:
  void supply(SampleSink& sink, IndexRange wanted, std::string_view phase);
  std::vector<IndexRange> resume(SampleSink& sink, IndexRange wanted, std::string_view phase);
  void draw(SampleSink& sink, std::vector<IndexRange> share, IndexRange wanted, std::uint64_t to_draw,
            std::string_view phase);
  void forecast(const SampleSink& sink, std::uint64_t own_samples_left, std::uint64_t count) const;

  const Problem& problem_;
  std::uint64_t seed_;
  double save_interval_;
  Sampler sampler_;
  std::optional<Checkpoint> checkpoint_;
  Stopwatch since_save_;
  std::uint64_t resumed_ = 0;
  bool has_drawn_ = false;
  bool noted_gap_ = false;
  bool noted_other_sampler_ = false;
  // Over all ranks and streams, for the mean size of a sample:
  double seen_samples_ = 0;
  double seen_bytes_ = 0;
};

}  // namespace tcim
