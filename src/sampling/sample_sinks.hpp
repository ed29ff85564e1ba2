// What becomes of the samples that a ResumableSampler provides, and whether they will fit.
#pragma once

#include "sampling/checkpoint/checkpoint.hpp"
#include "sampling/load_balancer.hpp"
#include "sampling/parallel_sampler.hpp"

namespace tcim {

struct SampleSink {
  PieceKind kind;  // The kind of checkpoint piece that it saves and can use.
  std::function<void(Piece piece, IndexRange part)> take_stored;
  ParallelSampler::Sink drawn;
  unsigned threads;  // So many may hand it drawn samples at once.
  // The memory that it will still need, given the bytes of the samples yet to come to this rank.
  std::function<double(double)> bytes_needed = [](double) { return 0.0; };
  // Gives the saver whatever it has taken but not passed on.
  std::function<void()> save = [] {};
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

  double bytes_each() const { return bytes_ / samples_; }

 private:
  const Problem& problem_;
  double spare_at_start_;
  double samples_ = 0;
  double bytes_ = 0;
};

}  // namespace tcim
