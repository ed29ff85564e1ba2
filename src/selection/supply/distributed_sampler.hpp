#pragma once

#include <string_view>
#include <vector>

#include "sampling/parallel_sampler.hpp"
#include "selection/supply/load_balancer.hpp"
#include "selection/supply/pool_forecast.hpp"

namespace tcim {

// Has each rank draw its share of some samples. The ranks synchronize a few times a second, to agree on
// progress, shares, memory, saving and stopping.
class DistributedSampler {
 public:
  // `saver` may be null.
  DistributedSampler(const Problem& problem, std::uint64_t seed, PieceSaver* saver, PoolForecast& forecast);

  void end_searches_at(std::span<const NodeId> sentinels);

  // Gives `sink` the samples that are `missing` of `wanted`. At a stop, it has been given all that were
  // drawn.
  void draw(SampleSink& sink, std::span<const IndexRange> missing, IndexRange wanted, std::string_view phase);

 private:
  // Summed over the ranks.
  struct JobStatus {
    std::uint64_t samples = 0;
    std::uint64_t bytes = 0;
    std::uint32_t stop_requests = 0;
    std::uint32_t save_requests = 0;
  };

  JobStatus work_until_exchange(double seconds, SampleSink& sink, LoadBalancer& balancer);
  std::uint64_t measured(std::uint64_t samples, double seconds);

  const Problem& problem_;
  std::uint64_t seed_;
  PieceSaver* saver_;
  PoolForecast& forecast_;
  std::vector<NodeId> sentinels_;
  std::unique_ptr<ParallelSampler> sampler_;
  unsigned threads_ = 0;              // that it was allowed
  std::vector<RankStatus> statuses_;  // from the last status exchange
  double recent_samples_ = 0;         // of this rank
  double recent_seconds_ = 0;
};

}  // namespace tcim
