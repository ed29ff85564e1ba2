#pragma once

#include "base/text.hpp"
#include "selection/supply/sample_sinks.hpp"

namespace tcim {

// Ends a job that cannot fit as early as that can be told, from the mean size of its samples so far.
class PoolForecast {
 public:
  explicit PoolForecast(const Problem& problem) : memory_(problem.memory) {}

  // Of all ranks, from any stream.
  void observe(double samples, double bytes) {
    samples_ += samples;
    bytes_ += bytes;
  }

  bool has_observed() const { return samples_ > 0; }

  // Fails unless each rank has room for the samples that it has still to get, of a pool of `count`.
  void require(const SampleSink& sink, std::uint64_t own_samples_left, std::uint64_t count) const {
    const double bytes_each = has_observed() ? bytes_ / samples_ : kLeastSampleBytes;
    memory_.require(sink.bytes_needed(bytes_each * static_cast<double>(own_samples_left)),
                    fmt::format("a pool of {}", counted(count, "sample")));
  }

 private:
  const MemoryBudget& memory_;
  double samples_ = 0;
  double bytes_ = 0;
};

}  // namespace tcim
