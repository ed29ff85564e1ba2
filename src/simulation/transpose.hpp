#pragma once

#include "base/index_range.hpp"
#include "base/progress_ticker.hpp"
#include "cluster/call.hpp"
#include "graph/graph_data.hpp"

namespace tcim {

// Sorts the edges that leave `sources` by source, with a counting sort, and calls put(slot, target, edge) for
// each. Slots are numbered as if all nodes were sorted, with `spare` free slots after each node's edges.
// nodes[v].offset must be 0, and is left at the end of v's edges. Returns the slots of `sources`.
template <class Node, class Put>
IndexRange transpose_part(const GraphData& graph, IndexRange sources, std::uint64_t spare,
                          std::span<Node> nodes, ProgressTicker& ticker, const Put& put) {
  const auto is_own = [&](NodeId node) { return node - sources.begin < sources.size(); };
  std::uint64_t begin = sources.begin * spare;
  ticker.repeat(graph.edges(), [&](std::uint64_t edge) {
    const NodeId source = graph.sources[edge];
    begin += source < sources.begin ? 1 : 0;
    if (is_own(source)) ++nodes[source].offset;
  });
  std::uint64_t end = begin;
  for (Node& node : nodes.subspan(sources.begin, sources.size())) {
    const std::uint64_t degree = node.offset;
    node.offset = std::exchange(end, end + degree + spare);
  }
  for (NodeId target = 0; target < graph.nodes(); ++target, ticker.advance()) {
    ticker.work(graph.in_degree(target));
    for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      if (is_own(graph.sources[edge])) put(nodes[graph.sources[edge]].offset++, target, edge);
    }
  }
  return {begin, end};
}

// The same on several threads. Each goes through all edges for a part of the `sources`, and then calls
// finish(nodes, first_slot, ticker) for that part.
template <class Node, class Put, class Finish>
IndexRange transpose(const Call& call, const GraphData& graph, IndexRange sources, std::uint64_t spare,
                     std::span<Node> nodes, const Put& put, const Finish& finish) {
  // More threads than this would only compete for the memory's bandwidth.
  constexpr std::uint64_t kMostParts = 8;
  const auto threads =
      static_cast<unsigned>(std::min({kMostParts, std::uint64_t{thread_count()}, 1 + (graph.edges() >> 17)}));
  std::vector<IndexRange> filled(threads);
  parallel_for(
      threads, threads,
      [&](std::size_t number, unsigned) {
        const IndexRange part = sources.part(number, threads);
        ProgressTicker ticker(call.callbacks, "turning the edges around", graph.nodes());
        filled[number] = transpose_part(graph, part, spare, nodes, ticker, put);
        finish(nodes.subspan(part.begin, part.size()), filled[number].begin, ticker);
      },
      [&] { call.stop_if_asked(); });
  return {filled.front().begin, filled.back().end};
}

}  // namespace tcim
