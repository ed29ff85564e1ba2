#include "simulation/out_lists.hpp"

#include <cmath>

#include "simulation/transpose.hpp"

namespace tcim {

std::uint64_t OutLists::bytes_for(const GraphData& graph) {
  return graph.nodes() * sizeof(End) + graph.edges() * sizeof(Edge) + graph.lengths.size_bytes();
}

OutLists::OutLists(const Call& call, const GraphData& graph)
    : memory_(call, bytes_for(graph), "the out-edges for simulating"),
      ends_(reinterpret_cast<End*>(memory_.bytes().data()), graph.nodes()),
      edges_(reinterpret_cast<Edge*>(ends_.data() + ends_.size()), graph.edges()),
      lengths_(reinterpret_cast<std::uint32_t*>(edges_.data() + edges_.size()), graph.lengths.size()) {
  const IndexRange sources = memory_.parts_to_fill(graph.nodes());
  const auto put = [&](std::uint64_t slot, NodeId target, std::uint64_t edge) {
    edges_[slot] = {target,
                    static_cast<std::uint32_t>(std::llround(graph.probability(target, edge) * kWholeWeight))};
    if (!lengths_.empty()) lengths_[slot] = graph.lengths[edge];
  };
  const IndexRange filled = transpose(call, graph, sources, 0, ends_, put, [](auto&&...) {});
  memory_.publish(std::as_writable_bytes(ends_.subspan(sources.begin, sources.size())));
  memory_.publish(std::as_writable_bytes(edges_.subspan(filled.begin, filled.size())));
  if (!lengths_.empty())
    memory_.publish(std::as_writable_bytes(lengths_.subspan(filled.begin, filled.size())));
}

}  // namespace tcim
