#include "coverage/greedy/gain_index.hpp"

#include "coverage/greedy/greedy.hpp"

namespace tcim {
namespace {

constexpr std::size_t kShardMembers = std::size_t{1} << 20;
// An update of fewer samples than this takes less time than sharing it among threads would.
constexpr std::size_t kLeastSamplesToShare = 2048;

// `all` holds the `seeds` and those `before`.
std::vector<Score> gains_on(const Problem& problem, std::span<const SampleBlock> blocks, const NodeSet& all,
                            std::span<const NodeId> seeds, std::span<const NodeId> before,
                            std::span<const std::uint64_t> lone = {}) {
  GainIndex index(problem, blocks, all, before, problem.scoring_threads(), lone);
  std::vector<Score> gains;
  for (const NodeId seed : seeds) {
    gains.push_back(index.gain(all.place_of(seed)));
    index.add_seed(all.place_of(seed));
  }
  return gains;
}

}  // namespace

template <class Work>
void GainIndex::change_gains(unsigned thread, const Work& work) {
  CandidateGains& totals = parts_[thread];
  totals.add = sums_.adder(thread);
  work(totals);
  totals.add.flush();
}

GainIndex::GainIndex(const Problem& problem, std::span<const SampleBlock> blocks, const NodeSet& candidates,
                     std::span<const NodeId> seeds, unsigned threads, std::span<const std::uint64_t> lone)
    : call_(problem.call),
      is_seed_(candidates.size()),
      gains_(candidates.size()),
      sums_(gains_, threads),
      parts_(threads, [&] {
        return CandidateGains{candidates, is_seed_, TieScorer(problem)};
      }) {
  for (const NodeId seed : seeds) is_seed_[candidates.place_of(seed)] = 1;
  for (std::uint32_t place = 0; place < candidates.size() && !lone.empty(); ++place)
    gains_[place] = kWholeScore * static_cast<Score>(lone[candidates.members()[place]]);
  // Each shard has list heads for all candidates, which must stay the smaller part of it.
  const std::size_t full =
      std::clamp<std::size_t>(std::size_t{16} * candidates.size(), kShardMembers, 1U << 30);
  struct Builder {
    Shard shard;
    Buffer<std::uint32_t> without_tie;
    Buffer<std::uint32_t> scratch;
  };
  PerThread<Builder> builders(threads, [] { return Builder(); });
  std::mutex mutex;
  const auto finish = [&](Shard shard, unsigned thread) {
    if (shard.covers.size() + shard.ties.size() == 0) return;
    change_gains(thread, [&](CandidateGains& totals) { shard.covers.finish(totals); });
    shard.ties.finish(candidates.size());
    const std::lock_guard lock(mutex);
    shards_.push_back(std::move(shard));
  };
  call_.for_each(blocks.size(), threads, [&](std::size_t block, unsigned thread) {
    Builder& own = builders[thread];
    Shard& shard = own.shard;
    change_gains(thread, [&](CandidateGains& totals) {
      shard.ties.add(blocks[block], totals, own.without_tie);
      shard.covers.add(own.without_tie, totals, own.scratch);
      shard.covers.add(blocks[block].nodes, totals, own.scratch);
    });
    if (shard.covers.size() + shard.ties.size() >= full) finish(std::exchange(shard, {}), thread);
  });
  const std::vector<Builder*> unfinished = builders.made();
  parallel_for(unfinished.size(), threads,
               [&](std::size_t i, unsigned thread) { finish(std::move(unfinished[i]->shard), thread); });
}

Buffer<Score> GainIndex::gains() const {
  Buffer<Score> all(is_seed_.size());
  for (std::uint32_t place = 0; place < all.size(); ++place) all[place] = gain(place);
  return all;
}

std::vector<std::uint32_t> GainIndex::take_risen() {
  std::vector<std::uint32_t> risen;
  parts_.for_each([&](CandidateGains& part) {
    std::ranges::copy(std::exchange(part.risen, {}), std::back_inserter(risen));
  });
  return risen;
}

void GainIndex::add_seed(std::uint32_t place) {
  is_seed_[place] = 1;
  std::size_t samples = 0;
  for (const Shard& shard : shards_) samples += shard.covers.samples_of(place) + shard.ties.ties_of(place);
  const auto update = [&](std::size_t shard, unsigned thread) {
    change_gains(thread, [&](CandidateGains& totals) {
      shards_[shard].covers.seed(place, totals);
      shards_[shard].ties.seed(place, totals);
    });
  };
  samples < kLeastSamplesToShare ? parallel_for(shards_.size(), 1, update)
                                 : call_.for_each(shards_.size(), parts_.threads(), update);
}

std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds,
                               std::span<const NodeId> before) {
  std::vector<Score> gains = gains_on(
      problem, pool.blocks(), NodeSet(problem.graph.nodes(), seeds).with(before), seeds, before, pool.lone());
  problem.call.cluster.sum(gains);
  return gains;
}

Score score_on_stream(const Problem& problem, ResumableSampler& sampler, std::span<const NodeId> seeds,
                      Stream stream, std::uint64_t count, std::string_view phase) {
  const NodeSet all = NodeSet(problem.graph.nodes(), seeds).with(problem.question.own);
  const auto score = [&](const SampleBlock& block) {
    return sum_of(gains_on(problem, {&block, 1}, all, seeds, problem.question.own));
  };
  return sampler.score(seeds, score, stream, count, phase);
}

}  // namespace tcim
