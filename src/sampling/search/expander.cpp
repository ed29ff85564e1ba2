#include "sampling/search/expander.hpp"

#include "base/simd.hpp"

namespace tcim {

Expander::Expander(const GraphData& graph, const Question& question, bool gives_lengths, Lockstep* lockstep)
    : graph_(graph),
      gives_lengths_(gives_lengths),
      root_draw_(question.root_draw()),
      edge_draw_(question.diffusion.make_in_edge_draw(graph)) {
  if (graph.partitioning)
    supersteps_ = std::make_unique<Supersteps>(*lockstep, graph, *edge_draw_, gives_lengths);
}

std::span<const std::uint64_t> Expander::draw_roots(std::uint64_t stream_key, IndexRange samples) {
  const std::size_t lanes = samples.size();
  sample_keys_.resize(lanes);
  arrivals.resize(lanes);
  std::uint64_t* roots = arrivals.edge.data();
  with_simd([&] {
    root_draw_.draw(stream_key, samples.begin, sample_keys_, arrivals.edge);
    for (std::uint32_t lane = 0; lane < lanes; ++lane)
      roots[lane] = visit_of(lane, static_cast<NodeId>(roots[lane]));
  });
  return sample_keys_;
}

void Expander::expand(std::span<const Visit> level, std::span<const Batch::Lane> lanes) {
  if (supersteps_) return supersteps_->expand(level, lanes, sample_keys_, arrivals, lengths);
  with_simd([&] {
    fill_frontier(level, lanes);
    edge_draw_->draw(frontier_, arrivals);
    follow_live_edges(level);
  });
}

inline void Expander::fill_frontier(std::span<const Visit> level, std::span<const Batch::Lane> lanes) {
  frontier_.resize(level.size());
  const std::uint64_t* offsets = graph_.offsets.data();
  const std::uint64_t* sample_keys = sample_keys_.data();
  std::uint64_t* first_edge = frontier_.first_edge.data();
  std::uint32_t* degree = frontier_.degree.data();
  std::uint64_t* key = frontier_.key.data();
  for (std::size_t i = 0; i < level.size(); ++i) {
    const Visit visit = level[i];
    const std::uint64_t first = offsets[node_of(visit)];
    degree[i] = static_cast<std::uint32_t>(offsets[node_of(visit) + 1] - first);
    first_edge[i] = first;
    key[i] = state_at(sample_keys[lane_of(visit)], node_of(visit) + 1);
  }
  // This completes key_of_in_edges(), in a loop of its own that the compiler vectorizes.
  for (std::uint64_t& state : frontier_.key) state = mix64(state);
  if (lanes.empty()) return;
  for (std::size_t i = 0; i < level.size(); ++i)
    degree[i] &= (lanes[lane_of(level[i])].rivals > 0 ? 1U : 0U) - 1;
}

// Turns each live edge into a visit to its source.
inline void Expander::follow_live_edges(std::span<const Visit> level) {
  const NodeId* sources = graph_.sources.data();
  const std::uint32_t* target = arrivals.target.data();
  const std::uint64_t* offsets = graph_.offsets.data();
  for (const std::uint64_t edge : arrivals.edge) __builtin_prefetch(sources + edge);
  if (gives_lengths_) {
    lengths.resize(arrivals.size());
    std::ranges::transform(arrivals.edge, lengths.begin(),
                           [all = graph_.lengths](std::uint64_t edge) { return all[edge]; });
  }
  for (std::uint64_t& edge : arrivals.edge) {
    const NodeId source = sources[edge];
    __builtin_prefetch(offsets + source);
    edge = visit_of(lane_of(level[*target++]), source);
  }
}

}  // namespace tcim
