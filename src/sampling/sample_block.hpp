// Samples (RAPGs) in flat arrays, in memory as in a checkpoint.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/buffer.hpp"
#include "base/index_range.hpp"
#include "graph/labels.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// Set on the first word of each sample in SampleBlock::nodes.
inline constexpr std::uint32_t kStartsSample = std::uint32_t{1} << 31;

// The whole of a sample in SampleBlock::nodes if it stands in SampleBlock::ties. No node has this id.
inline constexpr std::uint32_t kSeeTies = ~std::uint32_t{0};

// A record in SampleBlock::ties: four counts (nearer, tied, rivals, edges), the nearer nodes, the tied
// nodes, and two words for each edge. A root that is a rival's seed is the record 0, 0, 1, 0.
inline constexpr std::size_t kTieHeadWords = 4;

constexpr std::uint64_t tie_record_words(const std::uint32_t* head) {
  return kTieHeadWords + std::uint64_t{head[0]} + head[1] + 2 * std::uint64_t{head[3]};
}

// Consecutive samples of one stream.
struct SampleBlock {
  IndexRange range;
  Buffer<std::uint32_t> nodes;  // each sample's sure nodes, root first
  Buffer<std::uint32_t> ties;   // one record for each kSeeTies, in order

  std::uint64_t bytes() const { return (nodes.size() + ties.size()) * sizeof(std::uint32_t); }

  // Calls visit(nodes, tie) for each sample with a tie; `nodes` are the nearer ones, then the tied ones.
  template <class Visit>
  void for_each_tie(const Visit& visit) const {
    for (const std::uint32_t* head = ties.begin(); head != ties.end(); head += tie_record_words(head)) {
      if (head[1] == 0) continue;
      const std::span<const NodeId> members(head + kTieHeadWords, head[0] + head[1]);
      const auto* edges = reinterpret_cast<const TieEdge*>(members.data() + members.size());
      visit(members, Tie{head[0], head[1], head[2], {edges, head[3]}});
    }
  }

  // A copy of the samples in `part` of `range`.
  SampleBlock slice(IndexRange part) const;

  // Whether the arrays can be walked safely, as samples of `range` on a graph of this size.
  bool is_well_formed(NodeId graph_nodes) const;
};

// One rank's share of the samples 0 to count - 1 of a stream. Which rank holds which never matters.
struct SamplePool {
  std::uint64_t count = 0;  // over all ranks
  std::vector<SampleBlock> blocks;

  // On this rank.
  std::uint64_t bytes() const {
    std::uint64_t sum = 0;
    for (const SampleBlock& block : blocks) sum += block.bytes();
    return sum;
  }
};

}  // namespace tcim
