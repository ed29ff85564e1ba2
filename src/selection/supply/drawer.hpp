#pragma once

#include <string_view>
#include <vector>

#include "base/stopwatch.hpp"
#include "sampling/sampler.hpp"
#include "selection/supply/pool_forecast.hpp"

namespace tcim {

// Has each rank draw its share of some samples. The ranks meet a few times a second, to agree on progress,
// memory, saving and stopping.
class Drawer {
 public:
  // `checkpoint` may be null.
  Drawer(const Problem& problem, std::uint64_t seed, Checkpoint* checkpoint, double seconds_between_saves,
         PoolForecast& forecast);

  void end_searches_at(std::span<const NodeId> sentinels);

  // Gives `sink` the samples that are `missing` of `wanted`.
  void draw(SampleSink& sink, std::span<const IndexRange> missing, IndexRange wanted, std::string_view phase);

 private:
  struct Drawn {
    std::uint64_t samples = 0;
    std::uint64_t bytes = 0;
  };

  Drawn draw_for(double seconds, SampleSink& sink);
  void hand_over(SampleSink& sink);

  const Problem& problem_;
  std::uint64_t seed_;
  Checkpoint* checkpoint_;
  double seconds_between_saves_;
  PoolForecast& forecast_;
  std::unique_ptr<Sampler> sampler_;
  Stopwatch since_save_;
  std::vector<IndexRange> own_share_;  // what is left of it, last to first
  SampleBlock block_;                  // drawn, and not yet handed over
};

}  // namespace tcim
