#include "sampling/level_search.hpp"

#include "base/simd.hpp"

namespace tcim {

LevelSearch::LevelSearch(const GraphData& graph, const Question& question, std::span<const NodeId> stop_nodes,
                         Cluster* cluster)
    : rival_(question.rival),
      stop_nodes_(stop_nodes.empty() ? 0 : graph.nodes(), stop_nodes),
      keeps_paths_(question.rule.detail() == TieDetail::Paths && !rival_.empty()),
      has_ties_(question.rule.detail() != TieDetail::None && !rival_.empty()),
      takes_turns_(!stop_nodes.empty() && !has_ties_ && !question.diffusion.traits.samples_are_paths),
      expander_(graph, question, false, cluster) {}

bool LevelSearch::run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) {
  batch_ = &batch;
  return with_simd([&] {
    draw_roots(stream_key, samples);
    for (std::uint32_t begin = 0, end = 0; begin < visits_.size(); begin = end) {
      end = visits_.size();
      if (end > most_visits && samples.size() > 1) return false;
      const std::span<const Visit> level = visits_.all().subspan(begin, end - begin);
      if (!rival_.empty()) count_rivals(level);
      takes_turns_ ? expand_in_turns(level) : expand(level);
      if (!keeps_paths_) continue;
      mark_ties(visits_.all().subspan(begin, end - begin));
      record_steps(begin, end);
    }
    batch.visits = visits_.all();
    batch.visited = visits_.size();
    return true;
  });
}

inline void LevelSearch::draw_roots(std::uint64_t stream_key, IndexRange samples) {
  const std::size_t lanes = samples.size();
  expander_.draw_roots(stream_key, samples);
  batch_->lanes.assign(lanes, {});
  batch_->is_in_tie.clear();
  batch_->steps.clear();
  visits_.clear();
  batch_->expansions = 0;
  batch_->outcomes.assign(stop_nodes_.empty() ? 0 : lanes, Outcome::Whole);
  admit_arrivals();
}

// In a giant sample each level is many times larger than the last, and a stop node turns up early in one. So
// each lane expands only a few visits at a time, more in each turn, and a lane that stops skips the rest.
inline void LevelSearch::expand_in_turns(std::span<const Visit> level) {
  constexpr std::uint32_t kFirstTurn = 4;
  waiting_.clear();
  waiting_.append(level);
  turn_.resize(level.size());
  place_in_lane_.resize(level.size());
  lane_sizes_.resize(batch_->lanes.size());
  std::uint32_t* const place = place_in_lane_.data();
  std::uint32_t* const lane_sizes = lane_sizes_.data();
  for (const Visit visit : level) lane_sizes[lane_of(visit)] = 0;
  for (std::size_t i = 0; i < level.size(); ++i) place[i] = lane_sizes[lane_of(level[i])]++;

  const Outcome* const outcomes = batch_->outcomes.data();
  Visit* const waiting = waiting_.data();
  Visit* const turn = turn_.data();
  std::size_t left = level.size();
  for (std::uint32_t allowed = kFirstTurn; left > 0; allowed += allowed / 2) {
    std::size_t now = 0;
    for (std::size_t i = 0, end = std::exchange(left, 0); i < end; ++i) {
      const Visit visit = waiting[i];
      const std::uint32_t is_open = outcomes[lane_of(visit)] == Outcome::Whole ? 1 : 0;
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
inline void LevelSearch::expand(std::span<const Visit> level) {
  ++batch_->expansions;
  const std::span<Batch::Lane> lanes =
      std::span(batch_->lanes).first(rival_.empty() ? 0 : batch_->lanes.size());
  // A lane that has met the rival goes no further.
  for (const Visit visit : level.first(rival_.empty() ? 0 : level.size()))
    lanes[lane_of(visit)].last_level += lanes[lane_of(visit)].rivals > 0 ? 1 : 0;
  expander_.expand(level, lanes);
  admit_arrivals();
}

inline void LevelSearch::admit_arrivals() {
  if (!stop_nodes_.empty()) drop_arrivals_of_stopped_lanes();
  visits_.admit(live_.edge);
}

inline void LevelSearch::drop_arrivals_of_stopped_lanes() {
  Outcome* const outcomes = batch_->outcomes.data();
  const std::span<Visit> arrivals(live_.edge);
  bool any = false;
  for (const Visit visit : arrivals) {
    if (stop_nodes_.contains(node_of(visit))) [[unlikely]] {
      outcomes[lane_of(visit)] = Outcome::Stopped;
      any = true;
    }
  }
  if (!any) return;
  for (const Visit visit : has_ties_ ? arrivals : arrivals.first(0)) {
    if (rival_.contains(node_of(visit))) outcomes[lane_of(visit)] = Outcome::Whole;
  }
  std::uint32_t* const target = live_.target.data();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < arrivals.size(); ++i) {
    const Visit visit = arrivals[i];
    arrivals[kept] = visit;
    target[kept] = target[i];
    kept += outcomes[lane_of(visit)] == Outcome::Whole ? 1 : 0;
  }
  live_.resize(kept);
}

inline void LevelSearch::count_rivals(std::span<const Visit> level) {
  Batch::Lane* lanes = batch_->lanes.data();
  for (const Visit visit : level) lanes[lane_of(visit)].rivals += rival_.bit(node_of(visit));
}

inline void LevelSearch::mark_ties(std::span<const Visit> level) {
  const Batch::Lane* lanes = batch_->lanes.data();
  batch_->is_in_tie.resize(batch_->is_in_tie.size() + level.size());
  std::uint32_t* is_in_tie = batch_->is_in_tie.end() - level.size();
  for (const Visit visit : level)
    *is_in_tie++ = lanes[lane_of(visit)].last_level > lanes[lane_of(visit)].rivals ? 1 : 0;
}

inline void LevelSearch::record_steps(std::uint32_t level_begin, std::uint32_t level_end) {
  std::size_t count = batch_->steps.size();
  batch_->steps.resize(count + live_.size());
  TieEdge* steps = batch_->steps.data();
  const std::uint32_t* target = live_.target.data();
  for (const std::uint64_t source : live_.edge) {
    steps[count] = {static_cast<std::uint32_t>(source), level_begin + *target++};
    count += source >= level_end ? 1 : 0;
  }
  batch_->steps.resize(count);
}

}  // namespace tcim
