#include "sampling/batch_packer.hpp"

#include "base/simd.hpp"

namespace tcim {
namespace {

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

BatchPacker::BatchPacker(const Question& question, std::span<const NodeId> enders,
                         std::span<const NodeId> sentinels)
    : question_(question),
      rival_(question.rival),
      first_ender_(enders.empty() ? 0 : enders[0]),
      first_sentinel_(sentinels.empty() ? 0 : sentinels[0]),
      late_sentinels_(sentinels.empty() ? 0 : rival_.graph_nodes(), sentinels),
      own_(question.pickable || !sentinels.empty() ? rival_.graph_nodes() : 0, question.own),
      // Otherwise too few would go to pay for looking.
      drops_unpickable_(question.pickable && question.candidates() <= rival_.graph_nodes() / 4 + 64),
      keeps_ties_(question.rule.detail() != TieDetail::None) {}

void BatchPacker::append(Batch& batch, SampleBlock& block) {
  with_simd([&] {
    const std::span<const TieEdge> paths = keep_shortest_paths(batch);
    count(batch, paths);
    settle_fates(batch);
    SampleAppender appender(block, batch.lanes.size(), batch.visits.size() + fates_.size(), paths.size(),
                            !rival_.empty(), appender_scratch_);
    discarded_.resize(fates_.empty() ? 0 : batch.visits.size() + 2 * paths.size());
    fates_.empty() ? make_room(batch, appender) : make_room_by_fate(batch, appender);
    next_word_.clear();
    next_word_.append(room_);
    rival_.empty() ? deal_nodes(batch) : deal_nodes_and_number_them(batch);
    deal_edges(batch, paths);
    appender.finish();
  });
}

inline void BatchPacker::count(const Batch& batch, std::span<const TieEdge> paths) {
  visits_.assign(batch.lanes.size(), 0);
  edges_.assign(batch.lanes.size(), 0);
  std::uint32_t* visits = visits_.data();
  std::uint32_t* edges = edges_.data();
  const std::span<const Visit> all = batch.visits;
  for (const Visit visit : all) ++visits[lane_of(visit)];
  for (const TieEdge step : paths) ++edges[lane_of(all[step.to])];
}

inline void BatchPacker::settle_fates(const Batch& batch) {
  const bool looks = !late_sentinels_.empty() || drops_unpickable_;
  fates_.resize(looks || question_.blocks || !batch.verdicts.empty() ? batch.lanes.size() : 0);
  std::fill(fates_.begin(), fates_.end(), kWhole);
  if (looks) look_through_nodes(batch);
  // Only what the rival would get can be kept from it.
  for (std::size_t lane = 0; question_.blocks && lane < fates_.size(); ++lane) {
    if (batch.lanes[lane].rivals == 0 || batch.lanes[lane].rivals == visits_[lane]) fates_[lane] = kBlank;
  }
  for (std::size_t lane = 0; lane < batch.verdicts.size(); ++lane) {
    if (batch.verdicts[lane] == Batch::Won) fates_[lane] = question_.blocks ? kBlank : first_ender_;
    // A blocker must still count it as the rival's.
    if (batch.verdicts[lane] == Batch::Lost) fates_[lane] = question_.blocks ? rival_.members()[0] : kBlank;
  }
}

// A sample with an own seed in its tie stays whole, as the tie says what that seed scores.
inline void BatchPacker::look_through_nodes(const Batch& batch) {
  enum Sign : std::uint8_t { SureSentinel = 1, Pickable = 2, Own = 4 };
  seen_.assign(batch.lanes.size(), 0);
  signs_.resize(batch.lanes.size());
  std::fill(signs_.begin(), signs_.end(), drops_unpickable_ ? 0 : Pickable);
  for (const Visit visit : batch.visits) {
    const std::uint32_t lane = lane_of(visit);
    const NodeId node = node_of(visit);
    const bool is_sure = !keeps_ties_ || seen_[lane] < visits_[lane] - batch.lanes[lane].last_level;
    fates_[lane] = seen_[lane]++ == 0 ? node : fates_[lane];
    signs_[lane] |=
        (!late_sentinels_.empty() && is_sure && late_sentinels_.contains(node) ? SureSentinel : 0) |
        (question_.may_pick(node) ? Pickable : 0) | (own_.contains(node) ? Own : 0);
  }
  for (std::size_t lane = 0; lane < fates_.size(); ++lane) {
    const bool is_rivals = batch.lanes[lane].rivals == visits_[lane];
    // A root that cannot be picked stands for a sample that cannot be won.
    if (signs_[lane] != 0 || is_rivals)
      fates_[lane] = (signs_[lane] & (SureSentinel | Own)) == SureSentinel ? first_sentinel_ : kWhole;
  }
}

inline TieHead BatchPacker::head_of(Batch::Lane lane, std::uint32_t visits, std::uint32_t edges) const {
  const std::uint32_t tied = keeps_ties_ ? lane.last_level - lane.rivals : 0;
  return {visits - lane.rivals - tied, tied, lane.rivals, edges};
}

inline void BatchPacker::make_room(const Batch& batch, SampleAppender& appender) {
  room_.resize(batch.lanes.size());
  std::uint32_t** room = room_.data();
  const std::uint32_t* visits = visits_.data();
  const std::uint32_t* edges = edges_.data();
  for (const Batch::Lane lane : batch.lanes) *room++ = appender.make_room(head_of(lane, *visits++, *edges++));
}

inline void BatchPacker::make_room_by_fate(const Batch& batch, SampleAppender& appender) {
  room_.resize(batch.lanes.size());
  for (std::size_t lane = 0; lane < fates_.size(); ++lane) {
    room_[lane] = discarded_.data();
    if (fates_[lane] == kWhole) {
      room_[lane] = appender.make_room(head_of(batch.lanes[lane], visits_[lane], edges_[lane]));
    } else if (fates_[lane] == kBlank) {
      appender.add_blank();
    } else {
      *appender.make_room({1, 0, 0, 0}) = fates_[lane];
    }
  }
}

inline void BatchPacker::deal_nodes(const Batch& batch) {
  std::uint32_t** next_word = next_word_.data();
  for (const Visit visit : batch.visits) *next_word[lane_of(visit)]++ = node_of(visit);
}

// A rival's seed is not stored, but a Tie numbers it after all free nodes.
inline void BatchPacker::deal_nodes_and_number_them(const Batch& batch) {
  rivals_numbered_.assign(batch.lanes.size(), 0);
  number_.resize(batch.visits.size());
  std::uint32_t** next_word = next_word_.data();
  std::uint32_t* const* room = room_.data();
  std::uint32_t* number = number_.data();
  for (const Visit visit : batch.visits) {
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
    std::uint32_t*& words = next_word_[lane_of(batch.visits[step.to])];
    words[0] = number_[step.from];
    words[1] = number_[step.to];
    words += 2;
  }
}

}  // namespace tcim
