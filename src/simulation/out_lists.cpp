#include "simulation/out_lists.hpp"

#include <cmath>

#include "base/progress_ticker.hpp"

namespace tcim {

std::uint64_t OutLists::bytes_for(const GraphData& graph) {
  return graph.nodes() * sizeof(std::uint64_t) + graph.edges() * sizeof(Edge) + graph.lengths.size_bytes();
}

OutLists::OutLists(const Call& call, const GraphData& graph)
    : memory_(call, bytes_for(graph), "the out-edges for simulating"),
      ends_(reinterpret_cast<std::uint64_t*>(memory_.bytes().data()), graph.nodes()),
      edges_(reinterpret_cast<Edge*>(ends_.data() + ends_.size()), graph.edges()),
      lengths_(reinterpret_cast<std::uint32_t*>(edges_.data() + edges_.size()), graph.lengths.size()) {
  const IndexRange sources = memory_.parts_to_fill(graph.nodes());
  const std::span<std::uint64_t> own = ends_.subspan(sources.begin, sources.size());
  const auto is_own = [&](NodeId node) { return node - sources.begin < sources.size(); };
  IndexRange filled;
  ProgressTicker ticker(call.callbacks, "turning the edges around", graph.nodes());
  ticker.repeat(graph.edges(), [&](std::uint64_t edge) {
    const NodeId source = graph.sources[edge];
    filled.begin += source < sources.begin ? 1 : 0;
    if (is_own(source)) ++ends_[source];
  });
  filled.end = filled.begin;
  for (std::uint64_t& place : own) filled.end += std::exchange(place, filled.end);
  for (NodeId target = 0; target < graph.nodes(); ++target, ticker.advance()) {
    ticker.work(graph.in_degree(target));
    for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      if (!is_own(graph.sources[edge])) continue;
      const std::uint64_t place = ends_[graph.sources[edge]]++;
      edges_[place] = {
          target, static_cast<std::uint32_t>(std::llround(graph.probability(target, edge) * kWholeWeight))};
      if (!lengths_.empty()) lengths_[place] = graph.lengths[edge];
    }
  }
  memory_.publish(std::as_writable_bytes(own));
  memory_.publish(std::as_writable_bytes(edges_.subspan(filled.begin, filled.size())));
  if (!lengths_.empty())
    memory_.publish(std::as_writable_bytes(lengths_.subspan(filled.begin, filled.size())));
}

}  // namespace tcim
