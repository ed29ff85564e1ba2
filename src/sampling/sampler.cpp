#include "sampling/sampler.hpp"

namespace tcim {
namespace {

// A batch that grows this far is begun again with fewer samples: a rare sample may reach most of the graph.
constexpr std::size_t kMostVisits = std::size_t{1} << 21;

// Small enough for the scratch arrays to stay in cache, and large enough for levels whose misses overlap.
constexpr double kWantedVisits = 6000;

}  // namespace

Sampler::Sampler(const GraphData& graph, const Question& question)
    : search_(graph, question.rival, question.rule.detail()),
      packer_(question.rival, question.rule.detail()) {}

void Sampler::draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block) {
  const auto next_samples = [&] {
    return IndexRange{block.range.end, std::min(end, block.range.end + static_cast<std::uint64_t>(lanes_))};
  };
  while (!search_.run(stream_key, next_samples(), kMostVisits)) lanes_ = std::max(1.0, lanes_ / 8);
  Batch& batch = search_.batch();
  packer_.append(batch, block);
  const double fitting = kWantedVisits * static_cast<double>(batch.lanes.size()) / batch.visits.size();
  lanes_ = std::max(1.0, std::min(2 * lanes_, (3 * lanes_ + fitting) / 4));
}

}  // namespace tcim
