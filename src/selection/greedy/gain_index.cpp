#include "selection/greedy/gain_index.hpp"

namespace tcim {
namespace {

constexpr std::size_t kShardMembers = std::size_t{1} << 20;

}  // namespace

GainIndex::GainIndex(const TieRule& rule, std::span<const SampleBlock> blocks, const NodeSet& candidates,
                     std::span<const NodeId> seeds, const std::function<void()>& between_blocks)
    : totals_{candidates, std::vector<Score>(candidates.size()),
              std::vector<std::uint8_t>(candidates.size())} {
  for (const NodeId seed : seeds) totals_.is_seed[candidates.place_of(seed)] = 1;
  // Each shard has list heads for all candidates, which must stay the smaller part of it.
  const std::size_t full =
      std::max<std::size_t>(kShardMembers, std::min<std::size_t>(16 * totals_.gains.size(), 1U << 30));
  Buffer<std::uint32_t> uncontested;
  Buffer<std::uint32_t> scratch;
  for (auto block = blocks.begin(); block != blocks.end();) {
    Shard& shard = shards_.emplace_back(rule);
    for (; block != blocks.end() && shard.covers.size() + shard.ties.size() < full; ++block) {
      between_blocks();
      shard.ties.add(*block, totals_, uncontested);
      shard.covers.add(uncontested, totals_, scratch);
      shard.covers.add(block->nodes, totals_, scratch);
    }
    shard.covers.finish(totals_);
    shard.ties.finish(candidates.size());
  }
}

void GainIndex::add_seed(NodeId candidate) {
  const std::uint32_t place = totals_.candidates.place_of(candidate);
  totals_.is_seed[place] = 1;
  for (Shard& shard : shards_) {
    shard.covers.seed(place, totals_);
    shard.ties.seed(place, totals_);
  }
  totals_.gains[place] = 0;
}

SeedScorer::SeedScorer(const Problem& problem, std::span<const NodeId> seeds)
    : rule_(problem.question.rule),
      seeds_(seeds.begin(), seeds.end()),
      seed_set_(problem.graph.nodes(), seeds) {}

std::vector<Score> SeedScorer::gains(std::span<const SampleBlock> blocks,
                                     const std::function<void()>& between_blocks) const {
  GainIndex index(rule_, blocks, seed_set_, {}, between_blocks);
  std::vector<Score> gains;
  for (const NodeId seed : seeds_) {
    gains.push_back(index.gains()[seed_set_.place_of(seed)]);
    index.add_seed(seed);
  }
  return gains;
}

}  // namespace tcim
