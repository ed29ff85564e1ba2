#include "simulation/single_discount.hpp"

#include <queue>
#include <utility>

namespace tcim {

std::vector<NodeId> pick_by_single_discount(const GraphData& graph, std::span<const NodeId> rival,
                                            std::span<const NodeId> free_nodes, NodeId k) {
  std::vector<std::uint32_t> open_edges(graph.nodes());
  for (const NodeId source : graph.sources) ++open_edges[source];
  const auto close_edges_into = [&](NodeId seed) {
    for (const NodeId source : graph.sources.subspan(graph.offsets[seed], graph.in_degree(seed))) {
      --open_edges[source];
    }
  };
  for (const NodeId seed : rival) close_edges_into(seed);

  // A count only falls, so an entry that is still right when it comes to the top is the largest.
  using Entry = std::pair<std::uint32_t, NodeId>;  // the node is complemented, so that the lowest wins a draw
  std::vector<Entry> entries;
  entries.reserve(free_nodes.size());
  for (const NodeId node : free_nodes) entries.emplace_back(open_edges[node], ~node);
  std::priority_queue<Entry> heap({}, std::move(entries));
  std::vector<NodeId> seeds;
  while (seeds.size() < k) {
    const Entry top = heap.top();
    const NodeId node = ~top.second;
    heap.pop();
    if (top.first == open_edges[node]) {
      seeds.push_back(node);
      close_edges_into(node);
    } else {
      heap.emplace(open_edges[node], top.second);
    }
  }
  return seeds;
}

}  // namespace tcim
