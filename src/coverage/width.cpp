#include "coverage/width.hpp"

#include <array>
#include <ranges>

#include "coverage/tie_scorer.hpp"
#include "graph/in_degrees.hpp"

namespace tcim {
namespace {

// 1 - (1 - share)^k by squaring, without ever subtracting from 1, since share may be as small as 2^-40.
double chance_of_a_hit(double share, NodeId k) {
  double chance = 0;
  for (; k > 0; k /= 2, share *= 2 - share) {
    if (k % 2 == 1) chance += share * (1 - chance);
  }
  return chance;
}

// Alpha is tiny on large graphs, so it has a finer unit than scores, 2^-50, and is summed in two halves.
class AlphaSum {
 public:
  void add(double alpha) {
    const auto units = static_cast<std::uint64_t>(alpha * 0x1p50);
    halves_[0] += units >> 25;
    halves_[1] += units % (1U << 25);
  }

  double over(Cluster& cluster) {
    cluster.sum(halves_);
    return static_cast<double>(halves_[0]) * 0x1p-25 + static_cast<double>(halves_[1]) * 0x1p-50;
  }

 private:
  std::array<std::uint64_t, 2> halves_{};
};

std::uint64_t width_of_tie(const InDegrees& degrees, TieScorer& scorer, std::span<const NodeId> nodes,
                           const Tie& tie) {
  std::uint64_t width = 0;
  for (const NodeId node : nodes.first(tie.nearer)) width += degrees[node];
  std::vector<std::uint32_t> each(tie.tied);
  std::iota(each.begin(), each.end(), 0);
  scorer.score_additions(tie, std::vector<std::uint8_t>(tie.tied), each, [&](std::size_t i, Score alone) {
    if (alone == kWholeScore) width += degrees[nodes[tie.nearer + i]];
  });
  return width;
}

}  // namespace

double sum_alpha(const Problem& problem, const SamplePool& pool, std::uint64_t first,
                 std::span<const NodeId> sentinels) {
  auto blocks = std::views::filter(pool.blocks(),
                                   [first](const SampleBlock& block) { return block.range.begin >= first; });
  const InDegrees degrees(problem.call.cluster, problem.graph, [&](const auto& want) {
    std::ranges::for_each(problem.question.rival.members(), want);
    for (const SampleBlock& block : blocks) {
      block.for_each_plain_node([&](NodeId node, bool) { want(node); });
      block.for_each_tie(
          [&](std::span<const NodeId> nodes, const Tie&) { std::ranges::for_each(nodes, want); });
    }
  });
  std::uint64_t free_edges = problem.graph.edges();
  for (const NodeId node : problem.question.rival.members()) free_edges -= degrees[node];
  AlphaSum sum;
  TieScorer scorer(problem);
  const auto others = static_cast<NodeId>(problem.k() - sentinels.size());
  const auto add = [&](std::uint64_t width) {
    if (width > 0)
      sum.add(chance_of_a_hit(static_cast<double>(width) / static_cast<double>(free_edges), others));
  };
  for (const SampleBlock& block : blocks) {
    problem.call.stop_if_asked();
    std::uint64_t width = 0;
    block.for_each_plain_node([&](NodeId node, bool is_root) {
      if (is_root) add(std::exchange(width, 0));
      if (!sentinels.empty() && node == sentinels[0]) return sum.add(1);
      width += degrees[node];
    });
    add(width);
    block.for_each_tie([&](std::span<const NodeId> nodes, const Tie& tie) {
      add(width_of_tie(degrees, scorer, nodes, tie));
    });
  }
  return sum.over(problem.call.cluster);
}

}  // namespace tcim
