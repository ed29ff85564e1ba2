#include "sampling/batch_search.hpp"

#include "base/simd.hpp"

namespace tcim {

BatchSearch::BatchSearch(const GraphData& graph, const Question& question, std::span<const NodeId> sentinels)
    : graph_(graph),
      rival_(question.rival),
      sentinels_(sentinels.empty() ? 0 : graph.nodes(), sentinels),
      keeps_paths_(question.rule.detail() == TieDetail::Paths && !rival_.empty()),
      has_ties_(question.rule.detail() != TieDetail::None && !rival_.empty()),
      takes_turns_(!sentinels.empty() && !has_ties_),
      root_draw_(question),
      edge_draw_(make_in_edge_draw(graph)) {}

bool BatchSearch::run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits) {
  return with_simd([&] {
    Visits& visits = batch_.visits;
    plant_roots(stream_key, samples);
    for (std::uint32_t begin = 0, end = 0; begin < visits.size(); begin = end) {
      end = visits.size();
      if (end > most_visits && samples.size() > 1) return false;
      const std::span<const Visit> level = visits.all().subspan(begin, end - begin);
      if (!rival_.empty()) count_rivals(level);
      takes_turns_ ? expand_in_turns(level) : expand(level);
      if (!keeps_paths_) continue;
      mark_ties(visits.all().subspan(begin, end - begin));
      record_steps(begin, end);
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
  root_draw_.draw({roots, lanes});
  for (std::uint32_t lane = 0; lane < lanes; ++lane)
    roots[lane] = visit_of(lane, static_cast<NodeId>(roots[lane]));
  batch_.lanes.resize(lanes);
  std::fill(batch_.lanes.begin(), batch_.lanes.end(), Batch::Lane{});
  batch_.is_in_tie.clear();
  batch_.steps.clear();
  batch_.visits.clear();
  batch_.expansions = 0;
  batch_.is_won.resize(sentinels_.empty() ? 0 : lanes);
  std::fill(batch_.is_won.begin(), batch_.is_won.end(), 0);
  admit_arrivals();
}

// In a giant sample each level is many times the one before, and a sentinel turns up early in one. So the
// lanes take turns with a few of their visits, more each time, and one that is won leaves the rest undone.
inline void BatchSearch::expand_in_turns(std::span<const Visit> level) {
  constexpr std::uint32_t kFirstTurn = 4;
  waiting_.clear();
  waiting_.append(level);
  turn_.resize(level.size());
  place_in_lane_.resize(level.size());
  lane_sizes_.resize(batch_.lanes.size());
  std::uint32_t* const place = place_in_lane_.data();
  std::uint32_t* const lane_sizes = lane_sizes_.data();
  for (const Visit visit : level) lane_sizes[lane_of(visit)] = 0;
  for (std::size_t i = 0; i < level.size(); ++i) place[i] = lane_sizes[lane_of(level[i])]++;

  const std::uint8_t* const is_won = batch_.is_won.data();
  Visit* const waiting = waiting_.data();
  Visit* const turn = turn_.data();
  std::size_t left = level.size();
  for (std::uint32_t allowed = kFirstTurn; left > 0; allowed += allowed / 2) {
    std::size_t now = 0;
    for (std::size_t i = 0, end = std::exchange(left, 0); i < end; ++i) {
      const Visit visit = waiting[i];
      const std::uint32_t is_open = 1 - is_won[lane_of(visit)];
      const std::uint32_t has_turn = place[i] < allowed ? 1 : 0;
      turn[now] = waiting[left] = visit;
      place[left] = place[i];
      now += is_open & has_turn;
      left += is_open & ~has_turn;
    }
    expand({turn, now});
  }
}

// Admits the sources of these visits' live edges.
inline void BatchSearch::expand(std::span<const Visit> level) {
  ++batch_.expansions;
  fill_frontier(level);
  edge_draw_->draw(frontier_, live_);
  follow_live_edges(level);
  admit_arrivals();
}

inline void BatchSearch::admit_arrivals() {
  if (!sentinels_.empty()) drop_arrivals_of_won_lanes();
  batch_.visits.admit(live_.edge);
}

inline void BatchSearch::drop_arrivals_of_won_lanes() {
  std::uint8_t* const is_won = batch_.is_won.data();
  const std::span<Visit> arrivals(live_.edge);
  bool any = false;
  for (const Visit visit : arrivals) {
    if (sentinels_.contains(node_of(visit))) [[unlikely]]
      is_won[lane_of(visit)] = any = true;
  }
  if (!any) return;
  for (const Visit visit : has_ties_ ? arrivals : arrivals.first(0)) {
    if (rival_.contains(node_of(visit))) is_won[lane_of(visit)] = 0;
  }
  std::uint32_t* const target = live_.target.data();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < arrivals.size(); ++i) {
    const Visit visit = arrivals[i];
    arrivals[kept] = visit;
    target[kept] = target[i];
    kept += 1 - is_won[lane_of(visit)];
  }
  live_.resize(kept);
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
  if (rival_.empty()) return;
  // A lane that has met the rival goes no further.
  Batch::Lane* lanes = batch_.lanes.data();
  for (std::size_t i = 0; i < level.size(); ++i) {
    Batch::Lane& lane = lanes[lane_of(level[i])];
    const std::uint32_t closed = lane.rivals > 0 ? 1 : 0;
    lane.last_level += closed;
    degree[i] &= closed - 1;
  }
}

inline void BatchSearch::count_rivals(std::span<const Visit> level) {
  Batch::Lane* lanes = batch_.lanes.data();
  for (const Visit visit : level) lanes[lane_of(visit)].rivals += rival_.bit(node_of(visit));
}

inline void BatchSearch::mark_ties(std::span<const Visit> level) {
  const Batch::Lane* lanes = batch_.lanes.data();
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
