// The widths of samples, from which EstimateLB takes its bound.
#include "coverage/scoring.hpp"
#include "coverage/tie_scorer.hpp"

namespace tcim {
namespace {

// The in-degrees of some nodes, wherever they are held. All ranks make it together.
class InDegrees {
 public:
  // for_each_node(add) adds the nodes, in any order and with repeats. It is called only for a partitioned
  // graph.
  template <class ForEachNode>
  InDegrees(Cluster& cluster, const GraphData& graph, const ForEachNode& for_each_node) : graph_(graph) {
    if (graph.partitioning) ask(cluster, wanted_.emplace(graph.nodes(), for_each_node));
  }

  std::uint32_t operator[](NodeId node) const {
    return wanted_ ? degrees_[wanted_->place_of(node)] : graph_.in_degree(node);
  }

 private:
  void ask(Cluster& cluster, const RankedBits& wanted) {
    constexpr std::size_t kAtOnce = 1 << 18;
    wanted.for_each([&](NodeId node) { degrees_.push_back(node); });
    AlltoallBuffer asked;
    AlltoallBuffer to_answer;
    AlltoallBuffer answers;
    for (std::span<std::uint32_t> rest = degrees_;;) {
      const std::span<std::uint32_t> nodes = rest.first(std::min(rest.size(), kAtOnce));
      rest = rest.subspan(nodes.size());
      const auto rank_of = [&](std::size_t i) {
        return cluster.contact_on(graph_.partitioning->machine_of(nodes[i]));
      };
      asked.pack(cluster.ranks(), nodes.size(), 1, rank_of,
                 [&](std::size_t i, std::uint32_t* word) { *word = nodes[i]; });
      if (cluster.exchange(asked, to_answer, nodes.size()) == 0) return;
      for (std::uint32_t& word : std::span(to_answer.room).first(to_answer.all().size()))
        word = graph_.in_degree(word - graph_.first_held);
      cluster.exchange(to_answer, answers);
      for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = answers.room[answers.starts[rank_of(i)]++];
    }
  }

  const GraphData& graph_;
  std::optional<RankedBits> wanted_;
  Buffer<std::uint32_t> degrees_;
};

// 1 - (1 - share)^k by squaring, without ever subtracting from 1, since share may be as small as 2^-40.
double chance_of_a_hit(double share, NodeId k) {
  double chance = 0;
  for (; k > 0; k /= 2, share *= 2 - share) {
    if (k % 2 == 1) chance += share * (1 - chance);
  }
  return chance;
}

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
  // A pool grows at its end.
  const auto is_earlier = [first](const SampleBlock& block) { return block.range.begin < first; };
  const std::span<const SampleBlock> blocks =
      pool.blocks().subspan(std::ranges::count_if(pool.blocks(), is_earlier));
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
  constexpr double kWholeAlpha =
      0x1p50;  // Alpha is tiny on large graphs, so its unit is finer than a score's.
  const auto others = static_cast<NodeId>(problem.k() - sentinels.size());
  std::vector<Total> sums(blocks.size());
  problem.call.for_each(blocks.size(), problem.scoring_threads(), [&](std::size_t number, unsigned) {
    Total sum = 0;
    const auto add = [&](std::uint64_t width) {
      if (width == 0) return;
      const double share = static_cast<double>(width) / static_cast<double>(free_edges);
      sum += static_cast<std::uint64_t>(kWholeAlpha * chance_of_a_hit(share, others));
    };
    std::uint64_t width = 0;
    blocks[number].for_each_plain_node([&](NodeId node, bool is_root) {
      if (is_root) add(std::exchange(width, 0));
      if (!sentinels.empty() && node == sentinels[0])
        return void(sum += static_cast<std::uint64_t>(kWholeAlpha));
      width += degrees[node];
    });
    add(width);
    TieScorer scorer(problem);
    blocks[number].for_each_tie([&](std::span<const NodeId> nodes, const Tie& tie) {
      add(width_of_tie(degrees, scorer, nodes, tie));
    });
    sums[number] = sum;
  });
  Total all = std::accumulate(sums.begin(), sums.end(), Total{0});
  problem.call.cluster.sum(std::span(&all, 1));
  return static_cast<double>(all) / kWholeAlpha;
}

}  // namespace tcim
