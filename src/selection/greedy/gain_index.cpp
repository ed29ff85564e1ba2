#include "selection/greedy/gain_index.hpp"

namespace tcim {
namespace {

constexpr std::size_t kShardMembers = std::size_t{1} << 20;
constexpr std::size_t kShardsInAMoment = 64;

std::vector<NodeId> joined(std::vector<NodeId> nodes, std::span<const NodeId> more) {
  nodes.insert(nodes.end(), more.begin(), more.end());
  return nodes;
}

}  // namespace

GainIndex::GainIndex(TieScorer& scorer, const Call& call, std::span<const SampleBlock> blocks,
                     const NodeSet& candidates, std::span<const NodeId> seeds)
    : call_(call),
      totals_{candidates, Buffer<Score>(candidates.size()), Buffer<std::uint8_t>(candidates.size())} {
  for (const NodeId seed : seeds) totals_.is_seed[candidates.place_of(seed)] = 1;
  // Each shard has list heads for all candidates, which must stay the smaller part of it.
  const std::size_t full =
      std::max<std::size_t>(kShardMembers, std::min<std::size_t>(16 * totals_.gains.size(), 1U << 30));
  Buffer<std::uint32_t> without_tie;
  Buffer<std::uint32_t> scratch;
  for (auto block = blocks.begin(); block != blocks.end();) {
    Shard& shard = shards_.emplace_back(scorer);
    for (; block != blocks.end() && shard.covers.size() + shard.ties.size() < full; ++block) {
      call.stop_if_asked();
      shard.ties.add(*block, totals_, without_tie);
      shard.covers.add(without_tie, totals_, scratch);
      shard.covers.add(block->nodes, totals_, scratch);
    }
    shard.covers.finish(totals_);
    shard.ties.finish(candidates.size());
  }
}

void GainIndex::add_seed(std::uint32_t place) {
  totals_.is_seed[place] = 1;
  for (Shard& shard : shards_) {
    if (shards_.size() > kShardsInAMoment) call_.stop_if_asked();
    shard.covers.seed(place, totals_);
    shard.ties.seed(place, totals_);
  }
  totals_.gains[place] = 0;
}

SeedScorer::SeedScorer(const Problem& problem, std::span<const NodeId> seeds, std::span<const NodeId> before)
    : call_(problem.call),
      scorer_(problem),
      before_(before),
      seeds_(seeds.begin(), seeds.end()),
      seed_set_(problem.graph.nodes(), joined(seeds_, before)) {}

std::vector<Score> SeedScorer::gains(std::span<const SampleBlock> blocks) {
  GainIndex index(scorer_, call_, blocks, seed_set_, before_);
  std::vector<Score> gains;
  for (const NodeId seed : seeds_) {
    gains.push_back(index.gains()[seed_set_.place_of(seed)]);
    index.add_seed(seed_set_.place_of(seed));
  }
  return gains;
}

}  // namespace tcim
