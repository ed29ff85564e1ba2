#include "selection/gain_ceilings.hpp"

#include <functional>
#include <numeric>
#include <queue>

#include "base/simd.hpp"

namespace tcim {
namespace {

constexpr std::uint32_t kSaturated = ~std::uint32_t{0};

// The entry after the last node takes the marks that stand for ties.
void count_nodes(const SampleBlock& block, std::span<std::uint32_t> counts) {
  const auto no_node = static_cast<NodeId>(counts.size() - 1);
  const auto count = [counts](NodeId node) { counts[node] += counts[node] != kSaturated ? 1 : 0; };
  const auto node_at = [&](std::size_t i) { return std::min(block.nodes[i] & ~kStartsSample, no_node); };
  constexpr std::size_t kLookAhead = 48;
  std::size_t i = 0;
  // Only a vector that is out of cache gains from looking ahead.
  for (; i + kLookAhead < block.nodes.size() && counts.size() > (1U << 17); ++i) {
    __builtin_prefetch(&counts[node_at(i + kLookAhead)], 1);
    count(node_at(i));
  }
  for (; i < block.nodes.size(); ++i) count(node_at(i));
  block.for_each_tie([&](std::span<const NodeId> nodes, const Tie&) {
    for (const NodeId node : nodes) count(node);
  });
}

// Visits the few nodes whose counts exceed `floor`, which `visit` may raise. Most runs of nodes have none.
template <class Visit>
void for_each_above(std::span<const std::uint32_t> counts, const std::uint32_t& floor, const Visit& visit) {
  constexpr std::size_t kRun = 64;
  with_simd([&] {
    for (std::size_t first = 0; first < counts.size(); first += kRun) {
      const std::size_t end = std::min(first + kRun, counts.size());
      std::uint32_t most = 0;
      for (std::size_t node = first; node < end; ++node) most = std::max(most, counts[node]);
      for (std::size_t node = first; most > floor && node < end; ++node) {
        if (counts[node] > floor) visit(static_cast<NodeId>(node));
      }
    }
  });
}

}  // namespace

GainCeilings::GainCeilings(const Problem& problem, const SamplePool& pool, int count_bits)
    : counts_(problem.graph.nodes() + std::size_t{1}) {
  std::uint64_t own_samples = 0;
  for (const SampleBlock& block : pool.blocks) {
    problem.stop_if_asked();
    count_nodes(block, counts_);
    own_samples += block.range.size();
  }
  counts_.resize(problem.graph.nodes());

  const auto shift = static_cast<int>(std::bit_width(pool.count >> count_bits));
  step_ = kWholeScore << shift;
  if (shift > 0) {
    for (std::uint32_t& count : counts_) {
      const std::uint64_t most = count == kSaturated ? own_samples : count;
      count = static_cast<std::uint32_t>((most + (std::uint64_t{1} << shift) - 1) >> shift);
    }
  }
  problem.job.cluster.sum(counts_);
  total_ = with_simd([&] { return std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0}); });
}

Score GainCeilings::largest(std::uint64_t rank) const {
  std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> best;
  std::uint32_t least = 0;
  for_each_above(counts_, least, [&](NodeId node) {
    best.push(counts_[node]);
    if (best.size() > rank) best.pop();
    if (best.size() == rank) least = best.top();
  });
  return least * step_;
}

GainCeilings::Shortlist GainCeilings::above(Score floor) const {
  const auto most_left_out = static_cast<std::uint32_t>(floor / step_);
  Shortlist list{{}, most_left_out * step_, 0};
  std::uint64_t listed = 0;
  for_each_above(counts_, most_left_out, [&](NodeId node) {
    list.nodes.push_back(node);
    listed += counts_[node];
  });
  list.share = static_cast<double>(listed) / static_cast<double>(std::max<std::uint64_t>(total_, 1));
  return list;
}

}  // namespace tcim
