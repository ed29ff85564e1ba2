#include "sampling/batch_search.hpp"

#include "base/simd.hpp"

namespace tcim {

BatchSearch::BatchSearch(const GraphData& graph, const NodeSet& rival, TieDetail detail)
    : graph_(graph),
      rival_(rival),
      keeps_paths_(detail == TieDetail::Paths && !rival.empty()),
      edge_draw_(make_in_edge_draw(graph)) {}

bool BatchSearch::run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits) {
  return with_simd([&] {
    Visits& visits = batch_.visits;
    plant_roots(stream_key, samples);
    for (std::uint32_t begin = 0, end = 0; begin < visits.size(); begin = end) {
      end = visits.size();
      if (end > most_visits && samples.size() > 1) return false;
      const std::span<const Visit> level = visits.all().subspan(begin, end - begin);
      fill_frontier(level);
      if (!rival_.empty()) close_lanes_at_rivals(level);
      edge_draw_->draw(frontier_, live_);
      follow_live_edges(level);
      visits.admit(live_.edge);
      if (keeps_paths_) record_steps(begin, end);
    }
    return true;
  });
}

// Position 0 of a sample's sequence picks its root; position 1 + v keys the in-edges of node v.
inline void BatchSearch::plant_roots(std::uint64_t stream_key, IndexRange samples) {
  const std::size_t lanes = samples.size();
  sample_keys_.resize(lanes);
  live_.resize(lanes);
  std::uint64_t* keys = sample_keys_.data();
  std::uint64_t* roots = live_.edge.data();
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    keys[lane] = random_at(stream_key, samples.begin + lane);
    roots[lane] = random_at(keys[lane], 0);
  }
  const NodeId nodes = graph_.nodes();
  for (std::uint32_t lane = 0; lane < lanes; ++lane) {
    roots[lane] = visit_of(lane, static_cast<NodeId>(random_below(roots[lane], nodes)));
  }
  batch_.lanes.resize(lanes);
  std::fill(batch_.lanes.begin(), batch_.lanes.end(), Batch::Lane{});
  batch_.is_in_tie.clear();
  batch_.steps.clear();
  batch_.visits.clear();
  batch_.visits.admit(live_.edge);
}

inline void BatchSearch::fill_frontier(std::span<const Visit> level) {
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
  for (std::uint64_t& state : frontier_.key) state = mix64(state);
}

inline void BatchSearch::close_lanes_at_rivals(std::span<const Visit> level) {
  Batch::Lane* lanes = batch_.lanes.data();
  for (const Visit visit : level) lanes[lane_of(visit)].rivals += rival_.contains(node_of(visit)) ? 1 : 0;
  std::uint32_t* degree = frontier_.degree.data();
  for (std::size_t i = 0; i < level.size(); ++i) {
    Batch::Lane& lane = lanes[lane_of(level[i])];
    const std::uint32_t closed = lane.rivals > 0 ? 1 : 0;
    lane.last_level += closed;
    degree[i] &= closed - 1;
  }
  if (!keeps_paths_) return;
  batch_.is_in_tie.resize(batch_.is_in_tie.size() + level.size());
  std::uint32_t* is_in_tie = batch_.is_in_tie.end() - level.size();
  for (const Visit visit : level)
    *is_in_tie++ = lanes[lane_of(visit)].last_level > lanes[lane_of(visit)].rivals ? 1 : 0;
}

// Turns each live edge into a visit to its source.
inline void BatchSearch::follow_live_edges(std::span<const Visit> level) {
  const NodeId* sources = graph_.sources.data();
  const std::uint32_t* target = live_.target.data();
  const std::uint64_t* offsets = graph_.offsets.data();
  for (const std::uint64_t edge : live_.edge) __builtin_prefetch(sources + edge);
  for (std::uint64_t& edge : live_.edge) {
    const NodeId source = sources[edge];
    __builtin_prefetch(offsets + source);
    edge = visit_of(lane_of(level[*target++]), source);
  }
}

inline void BatchSearch::record_steps(std::uint32_t level_begin, std::uint32_t level_end) {
  std::size_t count = batch_.steps.size();
  batch_.steps.resize(count + live_.size());
  TieEdge* steps = batch_.steps.data();
  const std::uint32_t* target = live_.target.data();
  for (const std::uint64_t source : live_.edge) {
    steps[count] = {static_cast<std::uint32_t>(source), level_begin + *target++};
    count += source >= level_end ? 1 : 0;
  }
  batch_.steps.resize(count);
}

}  // namespace tcim
