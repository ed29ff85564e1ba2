#include "sampling/sampler.hpp"

namespace tcim {
namespace {

// A batch that grows this far is begun again with fewer samples: a rare sample may reach most of the graph.
constexpr std::size_t kMostVisits = std::size_t{1} << 21;

// Small enough for the scratch arrays to stay in cache, and large enough for levels whose misses overlap.
constexpr double kWantedVisits = 6000;

// An expansion has a fixed cost, so deep and narrow searches, as along a path, go more at once than fit in
// cache.
constexpr double kWantedWidth = 48;
constexpr double kMostWantedVisits = kMostVisits / 8.0;

}  // namespace

Sampler::Sampler(const GraphData& graph, const Question& question, std::span<const NodeId> sentinels)
    : search_(graph, question.rival, question.rule.detail(), sentinels),
      packer_(question.rival, question.rule.detail(), sentinels) {}

std::uint64_t Sampler::draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block) {
  const auto next_samples = [&] {
    return IndexRange{block.range.end, std::min(end, block.range.end + static_cast<std::uint64_t>(lanes_))};
  };
  while (!search_.run(stream_key, next_samples(), kMostVisits)) lanes_ = std::max(1.0, lanes_ / 8);
  Batch& batch = search_.batch();
  packer_.append(batch, block);
  const double wanted = std::clamp(kWantedWidth * batch.expansions, kWantedVisits, kMostWantedVisits);
  const auto lanes = static_cast<double>(batch.lanes.size());
  const double fitting = wanted * lanes / std::max<double>(lanes, batch.visits.size());
  lanes_ = std::max(1.0, std::min(2 * lanes_, (3 * lanes_ + fitting) / 4));
  return batch.visits.size();
}

}  // namespace tcim
