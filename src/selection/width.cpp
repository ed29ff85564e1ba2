#include "selection/width.hpp"

#include <array>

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

std::uint64_t width_of_tie(const Problem& problem, std::span<const NodeId> nodes, const Tie& tie) {
  std::uint64_t width = 0;
  for (const NodeId node : nodes.first(tie.nearer)) width += problem.graph.in_degree(node);
  std::vector<std::uint8_t> seeded(tie.tied);
  for (std::uint32_t i = 0; i < tie.tied; ++i) {
    seeded[i] = 1;
    if (tie_score(problem.question.rule, tie, seeded) == kWholeScore)
      width += problem.graph.in_degree(nodes[tie.nearer + i]);
    seeded[i] = 0;
  }
  return width;
}

}  // namespace

double sum_alpha(const Problem& problem, std::span<const SampleBlock> blocks) {
  const GraphData& graph = problem.graph;
  std::uint64_t free_edges = graph.edges();
  for (const NodeId node : problem.question.rival.members()) free_edges -= graph.in_degree(node);
  AlphaSum sum;
  const auto add = [&](std::uint64_t width) {
    if (width > 0)
      sum.add(chance_of_a_hit(static_cast<double>(width) / static_cast<double>(free_edges), problem.k));
  };
  for (const SampleBlock& block : blocks) {
    problem.call.stop_if_asked();
    std::uint64_t width = 0;
    block.for_each_plain_node([&](NodeId node, bool is_root) {
      if (is_root) add(std::exchange(width, 0));
      width += graph.in_degree(node);
    });
    add(width);
    block.for_each_tie(
        [&](std::span<const NodeId> nodes, const Tie& tie) { add(width_of_tie(problem, nodes, tie)); });
  }
  return sum.over(problem.call.cluster);
}

}  // namespace tcim
