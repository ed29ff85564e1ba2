// A pool of RR sets. Algorithms grow it, count it, filter it and score seeds on it, and never look inside. So
// only the pool knows where its samples lie.
#pragma once

#include <functional>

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

  std::uint64_t size() const { return size_; }  // over all ranks
  void add(SampleBlock block) { blocks_.push_back(std::move(block)); }
  // Takes the samples that the ranks have added up to `size`, and drops any later blocks.
  void resize(std::uint64_t size) {
    std::erase_if(blocks_, [size](const SampleBlock& block) { return block.range.end > size; });
    size_ = size;
  }

  // These are of this rank's share.
  std::uint64_t held() const {
    return sum([](const SampleBlock& block) { return block.range.size(); });
  }
  std::uint64_t blanks() const { return sum(&SampleBlock::blanks); }
  std::uint64_t bytes() const { return sum(&SampleBlock::bytes); }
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

  // Copies the samples that pass the test, for counting and indexing. The copy has the same size().
  template <class Test>
  SamplePool filtered(const Call& call, const Test& passes) const {
    SamplePool copy;
    copy.size_ = size_;
    copy.blocks_.resize(blocks_.size());
    call.for_each(blocks_.size(), thread_count(), [&](std::size_t block, unsigned) {
      copy.blocks_[block] = blocks_[block].filtered(passes);
    });
    return copy;
  }

  // For coverage/ alone, which keeps the entries of the nodes that it lists, and scores those.
  std::span<const SampleBlock> blocks() const { return blocks_; }

 private:
  template <class Measure>
  std::uint64_t sum(const Measure& measure) const {
    return std::transform_reduce(blocks_.begin(), blocks_.end(), std::uint64_t{0}, std::plus(),
                                 std::function<std::uint64_t(const SampleBlock&)>(measure));
  }

  std::uint64_t size_ = 0;
  std::vector<SampleBlock> blocks_;
};

}  // namespace tcim
