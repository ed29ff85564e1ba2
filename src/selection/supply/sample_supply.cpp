#include "selection/supply/sample_supply.hpp"

namespace tcim {

SampleSupply::SampleSupply(const Problem& problem, std::uint64_t seed,
                           const std::filesystem::path& checkpoint, double seconds_between_saves)
    : problem_(problem),
      checkpoint_(checkpoint.empty()
                      ? nullptr
                      : std::make_unique<Checkpoint>(problem.call, checkpoint, problem.graph,
                                                     problem.question.identity, seed, seconds_between_saves)),
      forecast_(problem),
      loader_(problem.call, checkpoint_.get(), forecast_),
      sampler_(problem, seed, saver(), forecast_) {}

void SampleSupply::set_sentinels(std::vector<NodeId> sentinels) {
  sentinels_ = std::move(sentinels);
  forecast_.forget();
  sampler_.end_searches_at(sentinels_);
}

void SampleSupply::grow(SamplePool& pool, Stream stream, std::uint64_t count, std::string_view phase,
                        int equal_pools) {
  PoolSink sink(problem_, pool, stream, sentinels_, equal_pools, saver());
  supply(sink, {pool.count, count}, phase);
  pool.count = count;
}

Score SampleSupply::score(std::span<const NodeId> seeds, Stream stream, std::uint64_t count,
                          std::string_view phase) {
  TallySink sink(problem_, seeds, stream, saver());
  supply(sink, {0, count}, phase);
  Score total = sink.total();
  problem_.call.cluster.sum(std::span(&total, 1));
  return total;
}

void SampleSupply::supply(SampleSink& sink, IndexRange wanted, std::string_view phase) {
  saving_at_a_stop(
      [&] {
        sampler_.draw(sink, loader_.load(sink, sentinels_, wanted, phase), wanted, phase);
        if (checkpoint_) saver()->save(PieceSaver::Occasion::EndOfRound);
      },
      &sink);
}

void SampleSupply::run_and_save(const std::function<void()>& algorithm) {
  saving_at_a_stop(algorithm, nullptr);
  if (checkpoint_) saver()->save(PieceSaver::Occasion::End);
}

// Saving takes all ranks, and a stop may come to one alone, between two status exchanges.
void SampleSupply::saving_at_a_stop(const std::function<void()>& work, SampleSink* sink) {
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

}  // namespace tcim
