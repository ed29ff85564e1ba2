#include "simulation/out_edges.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/portable_math.hpp"

namespace tcim {
namespace {

// From here on an edge would draw more than one dart on average.
constexpr double kCoinProbability = 0.63;
// A board this large takes no more edges, so that Outlet::eighths holds its area.
constexpr double kFullArea = 1e6;

}  // namespace

std::uint64_t OutEdges::bytes_for(const GraphData& graph) {
  return graph.nodes() * sizeof(Outlet) + (graph.edges() + graph.nodes()) * sizeof(Slot);
}

OutEdges::OutEdges(const Call& call, const GraphData& graph)
    : memory_(call, bytes_for(graph), "the out-edges for simulating"),
      outlets_(reinterpret_cast<Outlet*>(memory_.bytes().data()), graph.nodes()),
      slots_(reinterpret_cast<Slot*>(outlets_.data() + outlets_.size()), graph.edges() + graph.nodes()) {
  const IndexRange sources = memory_.parts_to_fill(graph.nodes());
  ProgressTicker ticker(call.callbacks, "turning the edges around", graph.nodes());
  const IndexRange filled = gather(graph, sources, ticker);
  const std::span<Outlet> own = outlets_.subspan(sources.begin, sources.size());
  AliasBuilder builder;
  for (Outlet& outlet : own) {
    ticker.work(outlet.board);
    arrange(outlet, builder);
  }
  memory_.publish(std::as_writable_bytes(own));
  memory_.publish(std::as_writable_bytes(slots_.subspan(filled.begin, filled.size())));
}

// Turns the in-edges that leave `sources` around, and returns their slots. For now `board` is the degree,
// a slot's `threshold` holds the probability, and each node has a spare slot for the blank.
IndexRange OutEdges::gather(const GraphData& graph, IndexRange sources, ProgressTicker& ticker) {
  const auto is_own = [&](NodeId node) { return node - sources.begin < sources.size(); };
  std::uint64_t begin = sources.begin;
  ticker.repeat(graph.edges(), [&](std::uint64_t edge) {
    const NodeId source = graph.sources[edge];
    begin += source < sources.begin ? 1 : 0;
    if (is_own(source)) ++outlets_[source].board;
  });
  std::uint64_t end = begin;
  for (Outlet& outlet : outlets_.subspan(sources.begin, sources.size())) {
    outlet.first = end;
    end += std::exchange(outlet.board, 0) + 1;
  }
  for (NodeId target = 0; target < graph.nodes(); ++target, ticker.advance()) {
    ticker.work(graph.in_degree(target));
    for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      if (!is_own(graph.sources[edge])) continue;
      Outlet& outlet = outlets_[graph.sources[edge]];
      const auto probability = static_cast<float>(graph.probability(target, edge));
      slots_[outlet.first + outlet.board++] = {std::bit_cast<std::uint32_t>(probability), {target, kNobody}};
    }
  }
  return {begin, end};
}

void OutEdges::arrange(Outlet& outlet, AliasBuilder& builder) {
  const std::span<Slot> slots = slots_.subspan(outlet.first, outlet.board + 1);
  double area = 0;
  for (const Slot edge : slots.first(std::exchange(outlet.board, 0))) {
    const double probability = std::bit_cast<float>(edge.threshold);
    if (probability >= kCoinProbability || area >= kFullArea) {
      slots[outlet.coins++] = Slot::choosing(edge.outcomes[0], probability, kNobody);
    } else if (probability > 0) {
      const double own_area = -portable::log_one_minus(probability);
      builder.add(edge.outcomes[0], own_area);
      area += own_area;
      ++outlet.board;
    }
  }
  if (outlet.board == 0) return;
  const double eighths = std::ceil(area * 8);
  outlet.eighths = static_cast<std::uint64_t>(eighths);
  builder.add(kNobody, eighths / 8 - area);
  builder.lay_out(slots.subspan(outlet.coins, ++outlet.board));
}

std::string limit_for_simulating(const Call& call, const MemoryBudget& budget, double shared_bytes,
                                 double own_bytes) {
  const double shared = shared_bytes / call.cluster.machine_ranks();
  const char* const other = call.cluster.machine_ranks() > 1 ? ", or use fewer ranks on each machine" : "";
  return budget.limit_for(shared + own_bytes) + other;
}

}  // namespace tcim
