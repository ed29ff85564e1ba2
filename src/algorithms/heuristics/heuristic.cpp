#include "algorithms/heuristics/heuristic.hpp"

#include <map>

#include "graph/shared_graph.hpp"

namespace tcim {

extern const Heuristic kByDegree, kByPageRank, kByProximity, kAtRandom, kBySingleDiscount;

const Heuristic* find_heuristic(Algorithm algorithm) {
  static const std::map<Algorithm, const Heuristic*> all{{Algorithm::Degree, &kByDegree},
                                                         {Algorithm::PageRank, &kByPageRank},
                                                         {Algorithm::Proximity, &kByProximity},
                                                         {Algorithm::Random, &kAtRandom},
                                                         {Algorithm::SingleDiscount, &kBySingleDiscount}};
  return all.contains(algorithm) ? all.at(algorithm) : nullptr;
}

std::vector<NodeId> pick_by_heuristic(const Problem& problem, const Heuristic& heuristic) {
  struct Entry {
    std::uint64_t score;
    NodeId node;
  };
  const auto comes_later = [](const Entry& one, const Entry& other) {
    return one.score != other.score ? one.score < other.score : one.node > other.node;
  };
  const NodeId nodes = problem.graph.nodes();
  problem.memory.require(static_cast<double>(sizeof(std::uint64_t) + sizeof(Entry)) * nodes,
                         "ranking every node on each rank");
  NodeScores scores = heuristic.score(problem);
  Constraint left = problem.constraint;
  Buffer<Entry> heap;
  for (NodeId node = 0; node < nodes; ++node) {
    if (left.allows(node)) heap.push_back({scores[node], node});
  }
  std::ranges::make_heap(heap, comes_later);

  std::vector<NodeId> seeds;
  while (seeds.size() < problem.k() && !heap.empty() && left.slots() >= 1) {
    std::ranges::pop_heap(heap, comes_later);
    Entry& top = heap[heap.size() - 1];
    const NodeId node = top.node;
    // A score only falls, so an entry that is still right when it comes to the top is the best.
    if (std::exchange(top.score, scores[node]) != scores[node]) {
      std::ranges::push_heap(heap, comes_later);
      continue;
    }
    heap.resize(heap.size() - 1);
    if (!left.allows(node)) continue;
    seeds.push_back(node);
    left.take(node);
    if (heuristic.discount != nullptr) heuristic.discount(problem, node, scores);
  }
  return seeds;
}

NodeScores sum_over_in_edges(const Problem& problem,
                             const std::function<void(NodeId node, std::uint64_t* sums)>& add) {
  constexpr std::uint64_t kNodesInTask = 4096;
  const GraphData& graph = problem.graph;
  const IndexRange share = share_of_held(problem.call.cluster, graph, graph.held_nodes());
  // Each thread has sums of its own, and adding those up must cost less than the edges do.
  const auto worthwhile = static_cast<unsigned>(1 + graph.edges() / graph.nodes() / 4);
  PerThread<NodeScores> sums(std::min(worthwhile, problem.memory.threads_that_fit(16.0 * graph.nodes())),
                             [&] { return NodeScores(graph.nodes()); });
  const std::uint64_t tasks = share.size() / kNodesInTask + 1;
  problem.call.for_each(tasks, sums.threads(), [&](std::size_t task, unsigned thread) {
    const IndexRange part = share.part(task, tasks);
    for (std::uint64_t node = part.begin; node < part.end; ++node)
      add(static_cast<NodeId>(node), sums[thread].data());
  });
  NodeScores all = std::move(sums[0]);
  sums.for_each([&](const NodeScores& more) { std::ranges::transform(more, all, all.begin(), std::plus()); });
  problem.call.cluster.sum(all);
  return all;
}

}  // namespace tcim
