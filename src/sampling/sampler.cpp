#include "sampling/sampler.hpp"

#include <cstdlib>

namespace tcim {
namespace {

// A batch that grows this far is begun again with fewer samples: a rare sample may reach most of the graph.
constexpr std::size_t kMostVisits = std::size_t{1} << 21;

// A small batch keeps its scratch arrays in cache. A graph that is itself out of cache gains more from
// wide levels, whose misses overlap.
double visits_per_batch(const GraphData& graph) {
  if (getenv("V")) return atof(getenv("V"));
  return graph.bytes() < (32U << 20) ? 8192 : 32768;
}

}  // namespace

Sampler::Sampler(const GraphData& graph, const NodeSet& rival, TieDetail detail)
    : search_(graph, rival, detail), packer_(rival, detail), wanted_visits_(visits_per_batch(graph)) {}

void Sampler::draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block) {
  const auto next_samples = [&] {
    return IndexRange{block.range.end, std::min(end, block.range.end + static_cast<std::uint64_t>(lanes_))};
  };
  while (!search_.run(stream_key, next_samples(), kMostVisits)) lanes_ = std::max(1.0, lanes_ / 8);
  Batch& batch = search_.batch();
  packer_.append(batch, block);
  const double fitting = wanted_visits_ * static_cast<double>(batch.lanes.size()) / batch.visits.size();
  lanes_ = std::max(1.0, std::min(2 * lanes_, (3 * lanes_ + fitting) / 4));
}

}  // namespace tcim
