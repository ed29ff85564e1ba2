#include "sampling/batch_packer.hpp"

#include "base/simd.hpp"

namespace tcim {
namespace {

void zero(Buffer<std::uint32_t>& counts, std::size_t size) {
  counts.resize(size);
  std::fill(counts.begin(), counts.end(), 0);
}

// Keeps, once each, the steps on a path from a tie to its root. Steps were recorded from the roots outwards,
// so a walk backwards learns that a visit is on a path before it meets that visit's own steps.
std::span<const TieEdge> keep_shortest_paths(Batch& batch) {
  // For each visit: 0 if it is on no path; 1 if it is; 2 + v once its step to the visit v has been kept.
  // The last shows up a step that was drawn twice, as such twins are adjacent among a visit's steps.
  std::uint32_t* const state = batch.is_in_tie.data();
  TieEdge* const first = batch.steps.begin();
  TieEdge* kept = batch.steps.end();
  for (const TieEdge* next = kept; next != first;) {
    const TieEdge step = *--next;
    const std::uint32_t on_path = state[step.from] != 0 ? 1 : 0;
    const std::uint32_t is_new = state[step.from] != 2 + step.to ? 1 : 0;
    state[step.from] = on_path * (2 + step.to);
    state[step.to] |= on_path;
    kept[-1] = step;  // Written always and kept sometimes, which spares a branch that nothing predicts.
    kept -= on_path & is_new;
  }
  return {kept, batch.steps.end()};
}

}  // namespace

void BatchPacker::append(Batch& batch, SampleBlock& block) {
  with_simd([&] {
    const std::span<const TieEdge> paths = keep_shortest_paths(batch);
    count(batch, paths);
    count_won_lanes_as_one_node(batch);
    SampleAppender appender(block, batch.lanes.size(), batch.visits.size() + batch.is_won.size(),
                            paths.size(), !rival_.empty(), appender_scratch_);
    make_room(batch, appender);
    fill_won_lanes(batch);
    rival_.empty() ? deal_nodes(batch) : deal_nodes_and_number_them(batch);
    deal_edges(batch, paths);
    appender.finish();
  });
}

inline void BatchPacker::count(const Batch& batch, std::span<const TieEdge> paths) {
  zero(visits_, batch.lanes.size());
  zero(edges_, batch.lanes.size());
  std::uint32_t* visits = visits_.data();
  std::uint32_t* edges = edges_.data();
  const std::span<const Visit> all = batch.visits.all();
  for (const Visit visit : all) ++visits[lane_of(visit)];
  for (const TieEdge step : paths) ++edges[lane_of(all[step.to])];
}

inline void BatchPacker::count_won_lanes_as_one_node(Batch& batch) {
  for (std::size_t lane = 0; lane < batch.is_won.size(); ++lane) {
    if (batch.is_won[lane] == 0) continue;
    batch.lanes[lane] = {};
    visits_[lane] = 1;
  }
}

inline void BatchPacker::fill_won_lanes(const Batch& batch) {
  discarded_.resize(batch.is_won.empty() ? 0 : batch.visits.size());
  for (std::size_t lane = 0; lane < batch.is_won.size(); ++lane) {
    if (batch.is_won[lane] == 0) continue;
    *room_[lane] = first_sentinel_;
    next_word_[lane] = room_[lane] = discarded_.data();
  }
}

inline void BatchPacker::make_room(const Batch& batch, SampleAppender& appender) {
  room_.resize(batch.lanes.size());
  std::uint32_t** room = room_.data();
  const std::uint32_t* visits = visits_.data();
  const std::uint32_t* edges = edges_.data();
  const bool keeps_ties = keeps_ties_;
  for (const Batch::Lane lane : batch.lanes) {
    const std::uint32_t tied = keeps_ties ? lane.last_level - lane.rivals : 0;
    *room++ = appender.make_room({*visits++ - lane.rivals - tied, tied, lane.rivals, *edges++});
  }
  next_word_.clear();
  next_word_.append(room_);
}

inline void BatchPacker::deal_nodes(const Batch& batch) {
  std::uint32_t** next_word = next_word_.data();
  for (const Visit visit : batch.visits.all()) *next_word[lane_of(visit)]++ = node_of(visit);
}

// A rival's seed is not stored, but a Tie numbers it after all free nodes.
inline void BatchPacker::deal_nodes_and_number_them(const Batch& batch) {
  zero(rivals_numbered_, batch.lanes.size());
  number_.resize(batch.visits.size());
  std::uint32_t** next_word = next_word_.data();
  std::uint32_t* const* room = room_.data();
  std::uint32_t* number = number_.data();
  for (const Visit visit : batch.visits.all()) {
    const std::uint32_t lane = lane_of(visit);
    if (rival_.contains(node_of(visit))) [[unlikely]] {
      *number++ = visits_[lane] - batch.lanes[lane].rivals + rivals_numbered_[lane]++;
    } else {
      *number++ = static_cast<std::uint32_t>(next_word[lane] - room[lane]);
      *next_word[lane]++ = node_of(visit);
    }
  }
}

// Backwards, because rules walk from the last level to the root.
inline void BatchPacker::deal_edges(const Batch& batch, std::span<const TieEdge> paths) {
  for (auto next = paths.rbegin(); next != paths.rend(); ++next) {
    const TieEdge step = *next;
    std::uint32_t*& words = next_word_[lane_of(batch.visits.all()[step.to])];
    words[0] = number_[step.from];
    words[1] = number_[step.to];
    words += 2;
  }
}

}  // namespace tcim
