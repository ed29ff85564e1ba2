#include "sampling/parallel_sampler.hpp"

namespace tcim {

ParallelSampler::ParallelSampler(const Problem& problem, std::span<const NodeId> fixed_seeds,
                                 unsigned most_threads)
    : problem_(problem),
      call_(problem.call),
      seeds_(std::make_shared<KnownSeeds>(problem.question, fixed_seeds)),
      lockstep_(problem.graph.partitioning ? std::make_unique<Lockstep>(call_.cluster, most_threads)
                                           : nullptr),
      workers_(lockstep_ ? lockstep_->threads() : most_threads,
               [&] { return Worker{Sampler(problem.graph, problem.question, seeds_, lockstep_.get())}; }) {}

ParallelSampler::Drawn ParallelSampler::draw(Work work, const Sink& sink) {
  work_ = std::move(work);
  const std::uint64_t before = total_size(work_.unclaimed);
  unclaimed_ = before;
  if (DeviceUse* const device = problem_.method.device; device != nullptr && !card_job_ && before > 0)
    card_job_ = device->job_for(problem_, seeds_, seconds_each_ * static_cast<double>(before));
  const Stopwatch clock;
  parallel_for(threads(), threads(), [&](std::size_t number, unsigned thread) {
    run_worker(static_cast<unsigned>(number), thread, sink);
  });
  Drawn all{before - unclaimed_};
  workers_.for_each([&](Worker& worker) {
    const Drawn own = std::exchange(worker.drawn, {});
    all = {all.claimed, all.samples + own.samples, all.bytes + own.bytes, all.visits + own.visits};
  });
  if (all.samples > 0) seconds_each_ = clock.seconds() / static_cast<double>(all.samples);
  return all;
}

std::uint64_t ParallelSampler::grow(SamplePool& pool, std::uint64_t key, std::uint64_t size,
                                    const std::function<void()>& report) {
  const auto keep = [&](SampleBlock& block, unsigned) {
    const std::lock_guard lock(mutex_);
    pool.add(std::exchange(block, {}));
  };
  const Drawn drawn =
      draw_all(key, call_.cluster.share({pool.size(), size}), {keep, SamplePool::kBlockBytes}, report);
  pool.resize(size);
  return call_.cluster.sum_of(drawn.visits);
}

void ParallelSampler::run_worker(unsigned number, unsigned thread, const Sink& sink) {
  // A claim of the processor's would keep the card waiting at the end.
  const bool has_card = card_job_ && !problem_.method.device->has_failed();
  const bool may_claim = !has_card || number < DeviceUse::kMostThreads;
  if (!lockstep_ && number > 0 && !workers_.has(number) &&
      (!may_claim || unclaimed_ == 0 || !work_.has_time()))
    return;
  Worker& worker = workers_[number];
  if (!has_card) worker.on_card.reset();
  if (has_card && may_claim && !worker.on_card)
    worker.on_card.emplace(*problem_.method.device, *card_job_, number);
  SampleBlock& block = worker.block;
  const auto has_work = [&] {
    if (worker.undrawn() >= worker.batch_size() || !may_claim) return worker.undrawn() > 0;
    // The rest of a claim would make a short batch, unless the next claim adjoins it.
    const IndexRange more =
        claim(2 * worker.batch_size(), worker.undrawn() > 0 ? std::optional(worker.end) : std::nullopt);
    if (more.empty()) return worker.undrawn() > 0;
    if (more.begin != worker.end) {
      hand_over(block, thread, sink);
      block.range = {more.begin, more.begin};
    }
    worker.end = more.end;
    return true;
  };
  for (;; worker.sampler.serve_other_ranks()) {
    check_in();
    const bool wants_more = (work_.has_time() || worker.drawn.samples == 0) && has_work();
    if (lockstep_ ? !lockstep_->any(wants_more) : !wants_more) return;
    if (!wants_more && !has_work()) continue;
    if (block.bytes() >= sink.block_bytes) hand_over(block, thread, sink);
    const auto [first, bytes] = std::pair(block.range.end, block.bytes());
    if (worker.on_card) {
      worker.on_card->draw_batch(work_.key, worker.end, block, worker.sampler);
    } else {
      worker.drawn.visits += worker.sampler.draw_batch(work_.key, worker.end, block);
    }
    worker.drawn.samples += block.range.end - first;
    worker.drawn.bytes += block.bytes() - bytes;
  }
}

IndexRange ParallelSampler::claim(std::uint64_t least, std::optional<std::uint64_t> only_from) {
  // What is claimed can no longer move to a faster rank, so claims are smaller where there are other ranks.
  const std::uint64_t parts = std::uint64_t{threads()} * (call_.cluster.ranks() > 1 ? 8 : 2);
  const std::lock_guard lock(mutex_);
  if (unclaimed_ == 0 || (only_from && work_.unclaimed.back().begin != *only_from)) return {};
  IndexRange& next = work_.unclaimed.back();
  const std::uint64_t size =
      std::min(next.size(), std::max(least, std::min<std::uint64_t>(unclaimed_, work_.room) / parts));
  const IndexRange claimed{next.begin, next.begin + size};
  next.begin = claimed.end;
  unclaimed_ -= size;
  if (next.empty()) work_.unclaimed.pop_back();
  return claimed;
}

std::uint64_t ParallelSampler::claimed_and_undrawn() const {
  std::uint64_t samples = 0;
  workers_.for_each([&](const Worker& worker) { samples += worker.undrawn(); });
  return samples;
}

void ParallelSampler::hand_over(SampleBlock& block, unsigned thread, const Sink& sink) {
  const std::uint64_t end = block.range.end;
  if (!block.range.empty()) sink.take(block, thread);
  block.range = {end, end};
  block.nodes.clear();
  block.ties.clear();
}

void ParallelSampler::flush(const Sink& sink) {
  const std::vector<Worker*> workers = workers_.made();
  parallel_for(workers.size(), threads(), [&](std::size_t number, unsigned thread) {
    SampleBlock& block = workers[number]->block;
    hand_over(block, thread, sink);
    block = {block.range, {}, {}};
  });
}

}  // namespace tcim
