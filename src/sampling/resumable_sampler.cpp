#include "sampling/resumable_sampler.hpp"

#include <map>

#include "sampling/pool_keeper.hpp"

namespace tcim {

constexpr double kSecondsBetweenExchanges = 0.2;
// The first status exchange comes early, so that a job that cannot fit finds out at once. None comes sooner.
constexpr double kSecondsToFirstExchange = 0.01;

ResumableSampler::ResumableSampler(const Problem& problem)
    : problem_(problem),
      checkpoint_(problem.method.checkpoint.empty() ? nullptr : std::make_unique<Checkpoint>(problem)),
      forecast_(problem),
      loader_(problem.call, checkpoint_.get(), forecast_),
      statuses_(problem.call.cluster.ranks()) {}

void ResumableSampler::set_sentinels(std::vector<NodeId> sentinels) {
  sentinels_ = std::move(sentinels);
  forecast_.forget();
  sampler_.reset();
}

// The counts must be far smaller than the samples that they stand for, and most samples must be that short.
bool ResumableSampler::counts_lone(std::uint64_t samples) const {
  constexpr std::uint64_t kLeastSamplesPerNode = 16;
  constexpr double kMostMeanBytes = 6;
  return samples / problem_.call.cluster.ranks() / kLeastSamplesPerNode >= problem_.graph.nodes() &&
         forecast_.has_observed() && forecast_.bytes_each() <= kMostMeanBytes;
}

void ResumableSampler::grow(SamplePool& pool, Stream stream, std::uint64_t count, std::string_view phase,
                            int equal_pools) {
  provide(PoolKeeper(problem_, pool, counts_lone(count), sentinels_, saver()).sink(stream, equal_pools),
          {pool.size(), count}, phase);
  pool.resize(count);
}

Score ResumableSampler::score(std::span<const NodeId> seeds, const BlockScorer& scorer, Stream stream,
                              std::uint64_t count, std::string_view phase) {
  Score total = 0;
  std::map<std::uint64_t, std::pair<IndexRange, Score>> unsaved;  // by their first samples
  std::mutex mutex;
  const auto tally = [&](SampleBlock& block, unsigned) {
    const Score score = scorer(block);  // First, as a stop may cut it short.
    const std::lock_guard lock(mutex);
    total += score;
    if (checkpoint_) unsaved[block.range.begin] = {block.range, score};
  };
  const ParallelSampler::Sink drawn{tally, std::uint64_t{4} << 20};
  SampleSink sink{{stream, Checksum().add_array(seeds).value()},
                  [&](const Piece& piece, IndexRange) { total += piece.score; },
                  drawn,
                  problem_.scoring_threads()};
  // Adjoining ranges make one piece.
  sink.save = [&] {
    while (!unsaved.empty()) {
      auto [range, score] = unsaved.extract(unsaved.begin()).mapped();
      while (const auto next = unsaved.extract(range.end)) {
        range.end = next.mapped().first.end;
        score += next.mapped().second;
      }
      saver()->add(sink.kind, {range, {}, {}}, {}, score);
    }
  };
  provide(sink, {0, count}, phase);
  problem_.call.cluster.sum(std::span(&total, 1));
  return total;
}

void ResumableSampler::provide(const SampleSink& sink, IndexRange wanted, std::string_view phase) {
  saving_at_a_stop(
      [&] {
        draw(sink, loader_.load(sink, sentinels_, wanted, phase), wanted, phase);
        if (checkpoint_) saver()->save(PieceSaver::Occasion::EndOfRound);
      },
      &sink);
}

void ResumableSampler::run_and_save(const std::function<void()>& algorithm) {
  saving_at_a_stop(algorithm, nullptr);
  if (checkpoint_) saver()->save(PieceSaver::Occasion::End);
}

// Saving takes all ranks, and a stop may come to one alone, between two status exchanges.
void ResumableSampler::saving_at_a_stop(const std::function<void()>& work, const SampleSink* sink) {
  if (!checkpoint_) return work();
  try {
    try {
      problem_.call.cluster.together(work);
    } catch (const Stopped&) {
      if (sink != nullptr) sink->save();
      saver()->save(PieceSaver::Occasion::End);
      throw;
    }
  } catch (...) {
    saver()->abandon();  // The pool may not be freed under a save.
    throw;
  }
}

// Gives `sink` the samples that are `missing` of `wanted`. At a stop, it has been given all that were drawn.
void ResumableSampler::draw(const SampleSink& sink, std::span<const IndexRange> missing, IndexRange wanted,
                            std::string_view phase) {
  const Call& call = problem_.call;
  for (RankStatus& rank : statuses_) rank.room = RankStatus::kAnyNumber;
  LoadBalancer balancer(missing, statuses_);
  const unsigned threads = std::min(sink.threads, problem_.sampling_threads());
  // Samplers know which batch size suits them, so they are kept while the number of threads stays the same.
  if (call.cluster.any(!sampler_ || threads != threads_))
    sampler_ = std::make_unique<ParallelSampler>(problem_, sentinels_, threads_ = threads);
  for (std::uint64_t left = balancer.left(); left > 0;) {
    // They synchronize when all should be done, so that none waits long for one that is behind.
    const double to_finish = 1.05 * balancer.rebalance(statuses_, kSecondsBetweenExchanges);
    const JobStatus all = work_until_exchange(
        std::clamp(to_finish, kSecondsToFirstExchange, kSecondsBetweenExchanges), sink, balancer);
    call.has_new_work = true;
    left -= all.samples;
    const bool ends = all.stop_requests > 0 || left == 0;
    if (ends || all.save_requests > 0) {
      sampler_->flush(sink.drawn);
      sink.save();
    }
    if (all.stop_requests > 0) call.throw_stopped();
    if (saver() != nullptr && !ends)
      saver()->save(all.save_requests > 0 ? PieceSaver::Occasion::Due : PieceSaver::Occasion::StatusExchange);
    if (!have_room(statuses_, left)) {
      forecast_.require(sink, balancer.left_to(call.cluster.rank()) + sampler_->claimed_and_undrawn(),
                        wanted.end);
    }
    call.progress(phase, wanted.size() - left, wanted.size());
  }
}

// Draws at least one batch, if this rank has any left.
ResumableSampler::JobStatus ResumableSampler::work_until_exchange(double seconds, const SampleSink& sink,
                                                                  LoadBalancer& balancer) {
  const Call& call = problem_.call;
  const std::size_t own = call.cluster.rank();
  const std::uint64_t key = problem_.key_of(sink.kind.stream);
  const std::uint64_t room = forecast_.room_in(sink);
  if (!forecast_.has_observed() || room < balancer.left_to(own)) seconds = kSecondsToFirstExchange;

  const Stopwatch clock;
  const ParallelSampler::Drawn drawn = sampler_->draw(
      {key, balancer.share_of(own), [&] { return clock.seconds() < seconds; }, room}, sink.drawn);
  JobStatus job{drawn.samples, drawn.bytes};
  job.stop_requests = call.callbacks.should_stop() ? 1 : 0;
  job.save_requests = saver() != nullptr && saver()->is_due() ? 1 : 0;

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
std::uint64_t ResumableSampler::measured(std::uint64_t samples, double seconds) {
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
