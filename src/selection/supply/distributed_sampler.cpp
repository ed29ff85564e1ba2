#include "selection/supply/distributed_sampler.hpp"

#include <bit>

#include "base/stopwatch.hpp"

namespace tcim {
namespace {

constexpr double kSecondsBetweenExchanges = 0.2;
// The first status exchange comes early, so that a job that cannot fit finds out at once. None comes sooner.
constexpr double kSecondsToFirstExchange = 0.01;

ParallelSampler::Sink handing_to(SampleSink& sink) {
  return {[&sink](SampleBlock& block, unsigned) { sink.take_drawn(block); }, sink.block_bytes()};
}

}  // namespace

DistributedSampler::DistributedSampler(const Problem& problem, std::uint64_t seed, PieceSaver* saver,
                                       PoolForecast& forecast)
    : problem_(problem),
      seed_(seed),
      saver_(saver),
      forecast_(forecast),
      statuses_(problem.call.cluster.ranks()) {}

void DistributedSampler::end_searches_at(std::span<const NodeId> sentinels) {
  sentinels_.assign(sentinels.begin(), sentinels.end());
  sampler_.reset();
}

void DistributedSampler::draw(SampleSink& sink, std::span<const IndexRange> missing, IndexRange wanted,
                              std::string_view phase) {
  const Call& call = problem_.call;
  for (RankStatus& rank : statuses_) rank.room = RankStatus::kAnyNumber;
  LoadBalancer balancer(missing, statuses_);
  const unsigned threads = std::min(sink.threads(), problem_.sampling_threads());
  // Samplers know which batch size suits them, so they are kept while the number of threads stays the same.
  if (call.cluster.any(!sampler_ || threads != threads_))
    sampler_ = std::make_unique<ParallelSampler>(call, problem_.graph, problem_.question, sentinels_,
                                                 threads_ = threads);
  for (std::uint64_t left = balancer.left(); left > 0;) {
    // They synchronize when all should be done, so that none waits long for one that is behind.
    const double to_finish = 1.05 * balancer.rebalance(statuses_, kSecondsBetweenExchanges);
    const JobStatus all = work_until_exchange(
        std::clamp(to_finish, kSecondsToFirstExchange, kSecondsBetweenExchanges), sink, balancer);
    call.has_new_work = true;
    left -= all.samples;
    const bool ends = all.stop_requests > 0 || left == 0;
    if (ends || all.save_requests > 0) {
      sampler_->flush(handing_to(sink));
      sink.save();
    }
    if (all.stop_requests > 0) call.throw_stopped();
    if (saver_ != nullptr && !ends)
      saver_->save(all.save_requests > 0 ? PieceSaver::Occasion::Due : PieceSaver::Occasion::StatusExchange);
    if (!have_room(statuses_, left)) {
      forecast_.require(sink, balancer.left_to(call.cluster.rank()) + sampler_->claimed_and_undrawn(),
                        wanted.end);
    }
    call.progress(phase, wanted.size() - left, wanted.size());
  }
}

// Draws at least one batch, if this rank has any left.
DistributedSampler::JobStatus DistributedSampler::work_until_exchange(double seconds, SampleSink& sink,
                                                                      LoadBalancer& balancer) {
  const Call& call = problem_.call;
  const std::size_t own = call.cluster.rank();
  const std::uint64_t key = problem_.question.key_of(sink.kind().stream, seed_);
  const std::uint64_t room = forecast_.room_in(sink);
  if (!forecast_.has_observed() || room < balancer.left_to(own)) seconds = kSecondsToFirstExchange;

  const Stopwatch clock;
  const ParallelSampler::Drawn drawn = sampler_->draw(
      {key, balancer.share_of(own), [&] { return clock.seconds() < seconds; }, room}, handing_to(sink));
  JobStatus job{drawn.samples, drawn.bytes};
  job.stop_requests = call.callbacks.should_stop() ? 1 : 0;
  job.save_requests = saver_ != nullptr && saver_->is_due() ? 1 : 0;

  // The job's status travels behind those of the ranks, which spares a collective.
  std::vector<RankStatus> statuses(statuses_.size() + 1);
  statuses[own] = {drawn.claimed, measured(drawn.samples, clock.seconds()),
                   room - std::min(room, drawn.samples)};
  statuses.back() = std::bit_cast<RankStatus>(job);
  call.cluster.sum(as_words(std::span(statuses)));
  job = std::bit_cast<JobStatus>(statuses.back());
  statuses.pop_back();
  statuses_ = std::move(statuses);
  for (std::size_t rank = 0; rank < statuses_.size(); ++rank) balancer.advance(rank, statuses_[rank].claimed);
  forecast_.observe(static_cast<double>(job.samples), static_cast<double>(job.bytes));
  return job;
}

// This rank's speed over about the last half second of its work.
std::uint64_t DistributedSampler::measured(std::uint64_t samples, double seconds) {
  constexpr double kMemorySeconds = 0.4;
  constexpr double kLeastSeconds = 0.005;
  if (samples > 0) {
    const double kept = kMemorySeconds / (kMemorySeconds + seconds);
    recent_samples_ = kept * recent_samples_ + static_cast<double>(samples);
    recent_seconds_ = kept * recent_seconds_ + seconds;
  }
  return recent_seconds_ < kLeastSeconds
             ? 0
             : static_cast<std::uint64_t>(3600 * recent_samples_ / recent_seconds_) + 1;
}

}  // namespace tcim
