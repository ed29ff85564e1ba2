#include "selection/supply/sample_supply.hpp"

namespace tcim {

SampleSupply::SampleSupply(const Problem& problem, std::uint64_t seed,
                           const std::filesystem::path& checkpoint, double seconds_between_saves)
    : problem_(problem),
      checkpoint_(checkpoint.empty() ? nullptr
                                     : std::make_unique<Checkpoint>(problem.call, checkpoint, problem.graph,
                                                                    problem.question.identity, seed)),
      forecast_(problem),
      resumer_(problem.call, checkpoint_.get(), forecast_),
      drawer_(problem, seed, checkpoint_.get(), seconds_between_saves, forecast_) {}

void SampleSupply::set_sentinels(std::vector<NodeId> sentinels) {
  sentinels_ = std::move(sentinels);
  forecast_.forget();
  drawer_.end_searches_at(sentinels_);
}

void SampleSupply::grow(SamplePool& pool, Stream stream, std::uint64_t count, std::string_view phase,
                        int twins) {
  PoolSink sink(problem_, pool, stream, sentinels_, twins, checkpoint_.get());
  supply(sink, {pool.count, count}, phase);
  pool.count = count;
}

Score SampleSupply::score(std::span<const NodeId> seeds, Stream stream, std::uint64_t count,
                          std::string_view phase) {
  TallySink sink(problem_, seeds, stream, checkpoint_.get());
  supply(sink, {0, count}, phase);
  Score total = sink.total();
  problem_.call.cluster.sum(std::span(&total, 1));
  return total;
}

void SampleSupply::supply(SampleSink& sink, IndexRange wanted, std::string_view phase) {
  const std::vector<IndexRange> missing = resumer_.load(sink, sentinels_, wanted, phase);
  try {
    drawer_.draw(sink, missing, wanted, phase);
  } catch (const Stopped&) {
    sink.save();  // A stop in the middle of scoring comes between two meetings.
    if (checkpoint_) checkpoint_->wait_for_disk();
    throw;
  } catch (...) {
    if (checkpoint_) checkpoint_->let_go();  // The pool may not be freed under a save.
    throw;
  }
}

}  // namespace tcim
