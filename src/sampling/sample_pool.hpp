// A pool of RR sets. Algorithms grow it, count it, filter it and score seeds on it, and never look inside. So
// only the pool knows where its samples lie.
#pragma once

#include "base/simd.hpp"
#include "problem/problem.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

// Only tests change these.
struct CountingOptions {
  int bits = 31;               // larger counts are kept in coarser steps, rounded up
  std::optional<bool> routed;  // whether to send nodes and not sum vectors; by default, whichever is cheaper
};

// How many samples hold each node, over all ranks. A rank keeps the counts of every P-th node.
struct NodeCounts {
  Buffer<std::uint32_t> own;  // place i counts the node i * P + rank
  int shift;                  // a count of 1 stands for up to 2^shift samples

  // A forecast of this rank's memory while counting a pool of which it holds `pool_bytes`.
  static double bytes_needed(const Problem& problem, double pool_bytes);
};

// One rank's share of the first samples of a stream. Which rank holds which never matters.
class SamplePool {
 public:
  // A block ends soon after this size, so that saving it is quick and growing it cheap.
  static constexpr std::uint64_t kBlockBytes = std::uint64_t{32} << 20;

  // Where influence is low, nearly every sample is its root alone. A pool that is only to be picked from,
  // scored by score_seeds() or tested for a gap may keep just a count of those for each node.
  enum Keeping { EverySample, Counts };
  SamplePool(Keeping keeping = EverySample) : keeping_(keeping) {}

  std::uint64_t size() const { return size_; }  // over all ranks
  void clear() { *this = SamplePool(keeping_); }
  void add(SampleBlock block) { blocks_.push_back(std::move(block)); }
  // Takes the samples that the ranks have added up to `size`, and drops any later blocks. Counts cannot be
  // taken back, so where any rank has some, a pool that is to shrink must be cleared.
  void resize(std::uint64_t size) {
    std::erase_if(blocks_, [size](const SampleBlock& block) { return block.range.end > size; });
    size_ = size;
  }

  // These are of this rank's share.
  std::uint64_t held() const {
    return sum([](const SampleBlock& block) { return block.range.size(); });
  }
  std::uint64_t blanks() const { return sum(&SampleBlock::blanks); }
  std::uint64_t bytes() const { return sum(&SampleBlock::bytes) + lone().size_bytes(); }
  std::uint64_t tie_bytes() const {
    return sum([](const SampleBlock& block) { return block.ties.size() * sizeof(NodeId); });
  }

  // All ranks call it together.
  NodeCounts count_nodes(const Problem& problem, const CountingOptions& options = {}) const;

  // The sizes of the samples that pass the test, over all ranks. Blank ones never do, as the size of a run of
  // them depends on the ranks.
  struct Words {
    std::uint64_t all;
    std::uint64_t own;
    std::uint64_t largest;
  };
  template <class Test>
  Words words_where(const Call& call, const Test& passes) const {
    std::vector<std::uint64_t> sums(blocks_.size());
    std::vector<std::uint64_t> largest(blocks_.size() + 1);
    call.for_each(blocks_.size(), thread_count(), [&](std::size_t block, unsigned) {
      std::uint64_t words = 0;
      blocks_[block].for_each_sample([&](const SampleView& sample) {
        if (sample.blanks() > 0 || !passes(sample)) return;
        words += sample.words();
        if (sample.words() > largest[block]) largest[block] = sample.words();
      });
      sums[block] = words;
    });
    const std::uint64_t own = std::accumulate(sums.begin(), sums.end(), std::uint64_t{0});
    return {call.cluster.sum_of(own), own, call.cluster.max_of(std::ranges::max(largest))};
  }

  // Copies the samples that pass the test, for counting and indexing. The copy has the same size() and
  // lone().
  template <class Test>
  SamplePool filtered(const Call& call, const Test& passes) const {
    SamplePool copy;
    copy.size_ = size_;
    copy.lone_ = lone_;
    copy.blocks_.resize(blocks_.size());
    call.for_each(blocks_.size(), thread_count(), [&](std::size_t block, unsigned) {
      copy.blocks_[block] = blocks_[block].filtered(passes);
    });
    return copy;
  }

  // For coverage/ alone, which keeps the entries of the nodes that it lists, and scores those.
  std::span<const SampleBlock> blocks() const { return blocks_; }
  // For each node, this rank's samples that hold only it, and lie in no block. Empty if none was counted.
  std::span<const std::uint64_t> lone() const { return lone_ ? *lone_ : std::span<const std::uint64_t>(); }

  // For the sampler alone. Returns the counts to add to, or none if the pool keeps every sample.
  std::span<std::uint64_t> start_counting(NodeId nodes) {
    if (keeping_ == Counts && !lone_) lone_ = std::make_shared<Buffer<std::uint64_t>>(nodes);
    return lone_ ? *lone_ : std::span<std::uint64_t>();
  }

 private:
  template <class Measure>
  std::uint64_t sum(const Measure& measure) const {
    return std::transform_reduce(blocks_.begin(), blocks_.end(), std::uint64_t{0}, std::plus(),
                                 std::function<std::uint64_t(const SampleBlock&)>(measure));
  }

  Keeping keeping_;
  std::uint64_t size_ = 0;
  std::shared_ptr<Buffer<std::uint64_t>> lone_;
  std::vector<SampleBlock> blocks_;
};

// What follows is the memory that picking seeds takes beside a pool. Sampling must leave room for it.

// An indexed entry takes a word in its sample and a word in its candidate's list; in a tie, twice that.
inline double full_index_bytes(double pool_bytes, double tie_bytes) { return 2 * pool_bytes + 2 * tie_bytes; }

// Its gain, its lists' heads, and its entries in the LazyGreedyQueue.
inline constexpr double kBytesPerCandidate = 72;
inline constexpr double kBytesPerThreadAndCandidate = 16;

// The ties of one block are copied at a time.
inline double scratch_bytes(double pool_bytes) {
  return std::min<double>(pool_bytes, SamplePool::kBlockBytes);
}

// The share of a pool that gets indexed grows with k. This is on the high side for the benchmark's graphs.
inline double likely_share(NodeId k) { return std::min(1.0, 0.025 * std::sqrt(k + 50.0)); }

// A forecast of this rank's memory for picking seeds, beside a pool of this size.
inline double greedy_bytes(const Problem& problem, double pool_bytes) {
  const double bitmap_bytes = problem.graph.nodes() / 4.0;
  return NodeCounts::bytes_needed(problem, pool_bytes) + bitmap_bytes +
         likely_share(problem.k()) * full_index_bytes(pool_bytes, 0) + scratch_bytes(pool_bytes);
}

// The largest pool that fits in `spare` bytes, even if all of it has to be indexed.
inline double pool_bytes_that_fit(const Problem& problem, double spare) {
  const bool has_ties = !problem.question.rival.empty() && problem.question.tie_detail != TieDetail::None;
  const double each = 1 + full_index_bytes(1, has_ties ? 1 : 0);
  spare -= greedy_bytes(problem, 0) + scratch_bytes(spare / 4);
  // There are no more candidates than nodes, nor than words in the pools of all ranks.
  const double candidates_per_byte = problem.call.cluster.ranks() / static_cast<double>(sizeof(NodeId));
  return std::max({0.0, (spare - kBytesPerCandidate * problem.graph.nodes()) / each,
                   spare / (each + kBytesPerCandidate * candidates_per_byte)});
}

// Stands after the last sample of a filtered list.
inline constexpr std::uint32_t kNothingLeft = word::as_first(kMostNodes);

// Leaves in `found` the candidates among `words`, laid out like SampleBlock::nodes. A sample with none
// vanishes.
inline void filter(std::span<const std::uint32_t> words, const NodeSet& candidates,
                   Buffer<std::uint32_t>& found) {
  found.resize(words.size() + 1);
  std::uint32_t* next = found.data();
  const NodeId no_node = candidates.graph_nodes();
  bool new_sample = false;
  // Most words are passed over, so 64 at a time are first reduced to a bit mask.
  for (std::size_t first = 0; first < words.size(); first += 64) {
    const std::span<const std::uint32_t> run =
        words.subspan(first, std::min<std::size_t>(64, words.size() - first));
    std::uint64_t hits = 0;
    std::uint64_t starts = 0;
    for (std::uint64_t i = 0; i < run.size(); ++i) {
      hits |= candidates.bit(word::node_or_none(run[i], no_node)) << i;
      starts |= std::uint64_t{word::is_first(run[i])} << i;
    }
    for (; hits != 0; hits &= hits - 1) {
      const std::uint64_t up_to_hit = hits ^ (hits - 1);
      new_sample |= (starts & up_to_hit) != 0;
      *next++ = word::as_first(run[std::countr_zero(hits)], std::exchange(new_sample, false));
      starts &= ~up_to_hit;
    }
    new_sample |= starts != 0;
  }
  *next = kNothingLeft;
  found.resize(next - found.data());
}

// Calls visit(found) with the filtered samples, a few whole ones at a time, so that `scratch` stays in cache.
template <class Visit>
void for_each_filtered_part(std::span<const std::uint32_t> samples, const NodeSet& candidates,
                            Buffer<std::uint32_t>& scratch, const Visit& visit) {
  constexpr std::size_t kPartWords = 16384;
  while (!samples.empty()) {
    std::size_t size = std::min(kPartWords, samples.size());
    while (size < samples.size() && !word::is_first(samples[size])) ++size;
    with_simd([&] {
      filter(samples.first(size), candidates, scratch);
      visit(std::span<const std::uint32_t>(scratch));
    });
    samples = samples.subspan(size);
  }
}

}  // namespace tcim
