// A search returns one list of visits, in which the samples of the batch are interleaved. Packing is a
// counting sort by sample: it counts what each sample has, makes room for that in the block, and scatters the
// visits there. Visits keep their order, so a sample's root comes first and its tied nodes last. If the model
// needs shortest paths, their edges are scattered in the same way, behind their sample's nodes.
#pragma once

#include "base/simd.hpp"
#include "sampling/search/batch.hpp"

namespace tcim {

// Returns, without duplicates, the edges (steps) on a shortest path from a tie to its root. Steps were
// recorded from the roots outwards, so a walk backwards learns that a visit is on a path before it meets that
// visit's own steps.
inline std::span<const TieEdge> keep_shortest_paths(Batch& batch) {
  // For each visit: 0 if it is on no path; 1 if it is; 2 + v once its step to the visit v has been kept.
  // The last value detects a step that was drawn twice, because duplicates are adjacent among the steps of a
  // visit.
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

class BatchPacker {
 public:
  // It looks in each finished sample for the fixed seeds at which the search could not stop.
  BatchPacker(const Question& question, const KnownSeeds& seeds)
      : question_(question),
        rival_(question.rival),
        stand_ins_(seeds.stand_ins),
        fixed_seeds_(seeds.unstopped),
        own_(seeds.own),
        drops_unpickable_(seeds.drops_unpickable),
        keeps_ties_(question.tie_detail != TieDetail::None) {}

  // Overwrites the batch's steps, so a batch can be packed only once.
  void append(Batch& batch, SampleBlock& block) {
    with_simd([&] {
      const std::span<const TieEdge> paths = keep_shortest_paths(batch);
      count(batch, paths);
      find_outcomes(batch);
      SampleAppender appender(block, batch.lanes.size(), batch.visits.size() + outcomes_.size(), paths.size(),
                              !rival_.empty(), appender_scratch_);
      discarded_.resize(outcomes_.empty() ? 0 : batch.visits.size() + 2 * paths.size());
      outcomes_.empty() ? make_room(batch, appender) : make_room_by_outcome(batch, appender);
      next_word_.clear();
      next_word_.append(room_);
      rival_.empty() ? scatter_nodes(batch) : scatter_and_number_nodes(batch);
      scatter_edges(batch, paths);
      appender.finish();
    });
  }

 private:
  void count(const Batch& batch, std::span<const TieEdge> paths) {
    visits_.assign(batch.lanes.size(), 0);
    edges_.assign(batch.lanes.size(), 0);
    std::uint32_t* visits = visits_.data();
    std::uint32_t* edges = edges_.data();
    const std::span<const Visit> all = batch.visits;
    for (const Visit visit : all) ++visits[lane_of(visit)];
    for (const TieEdge step : paths) ++edges[lane_of(all[step.to])];
  }

  void find_outcomes(const Batch& batch) {
    const OutcomeRule rule = outcome_rule_of(question_);
    const bool looks = !fixed_seeds_.empty() || drops_unpickable_;
    const bool are_whole = !looks && question_.objective.counts_every_sample() && batch.outcomes.empty();
    outcomes_.resize(are_whole ? 0 : batch.lanes.size());
    roots_.resize(outcomes_.size());
    if (looks) look_through_nodes(batch);
    for (std::size_t lane = 0; lane < outcomes_.size(); ++lane) {
      outcomes_[lane] = rule.of(batch.outcomes.empty() ? Outcome::Whole : batch.outcomes[lane],
                                looks ? kinds_found_[lane] : std::uint8_t{Pickable}, visits_[lane],
                                batch.lanes[lane].rivals);
    }
  }

  void look_through_nodes(const Batch& batch) {
    seen_.assign(batch.lanes.size(), 0);
    kinds_found_.assign(batch.lanes.size(), drops_unpickable_ ? 0 : Pickable);
    for (const Visit visit : batch.visits) {
      const std::uint32_t lane = lane_of(visit);
      const NodeId node = node_of(visit);
      const bool is_sure = !keeps_ties_ || seen_[lane] < visits_[lane] - batch.lanes[lane].last_level;
      roots_[lane] = seen_[lane]++ == 0 ? node : roots_[lane];
      kinds_found_[lane] |=
          (!fixed_seeds_.empty() && is_sure && fixed_seeds_.contains(node) ? SureFixedSeed : 0) |
          (question_.may_pick(node) ? Pickable : 0) | (own_.contains(node) ? OwnSeed : 0);
    }
  }

  void make_room(const Batch& batch, SampleAppender& appender) {
    room_.resize(batch.lanes.size());
    std::uint32_t** room = room_.data();
    const std::uint32_t* visits = visits_.data();
    const std::uint32_t* edges = edges_.data();
    for (const Batch::Lane lane : batch.lanes)
      *room++ = appender.make_room(head_of(lane, *visits++, *edges++));
  }

  void make_room_by_outcome(const Batch& batch, SampleAppender& appender) {
    room_.resize(batch.lanes.size());
    for (std::size_t lane = 0; lane < outcomes_.size(); ++lane) {
      room_[lane] = discarded_.data();
      if (outcomes_[lane] == Outcome::Whole) {
        room_[lane] = appender.make_room(head_of(batch.lanes[lane], visits_[lane], edges_[lane]));
      } else {
        appender.add_counted(outcomes_[lane], roots_[lane], stand_ins_);
      }
    }
  }

  TieHead head_of(Batch::Lane lane, std::uint32_t visits, std::uint32_t edges) const {
    const std::uint32_t tied = keeps_ties_ ? lane.last_level - lane.rivals : 0;
    return {visits - lane.rivals - tied, tied, lane.rivals, edges};
  }

  void scatter_nodes(const Batch& batch) {
    std::uint32_t** next_word = next_word_.data();
    for (const Visit visit : batch.visits) *next_word[lane_of(visit)]++ = node_of(visit);
  }

  // The rival's seeds are not stored, but a tie's edges give them the numbers after those of all other nodes.
  void scatter_and_number_nodes(const Batch& batch) {
    rivals_numbered_.assign(batch.lanes.size(), 0);
    number_.resize(batch.visits.size());
    std::uint32_t** next_word = next_word_.data();
    std::uint32_t* const* room = room_.data();
    std::uint32_t* number = number_.data();
    for (const Visit visit : batch.visits) {
      const std::uint32_t lane = lane_of(visit);
      if (rival_.contains(node_of(visit)) && batch.is_rival(rival_, visit)) [[unlikely]] {
        *number++ = visits_[lane] - batch.lanes[lane].rivals + rivals_numbered_[lane]++;
      } else {
        *number++ = static_cast<std::uint32_t>(next_word[lane] - room[lane]);
        *next_word[lane]++ = node_of(visit);
      }
    }
  }

  // Backwards, because rules walk from the last level to the root.
  void scatter_edges(const Batch& batch, std::span<const TieEdge> paths) {
    for (auto next = paths.rbegin(); next != paths.rend(); ++next) {
      const TieEdge step = *next;
      std::uint32_t*& words = next_word_[lane_of(batch.visits[step.to])];
      words[0] = number_[step.from];
      words[1] = number_[step.to];
      words += 2;
    }
  }

  const Question& question_;
  const Rival& rival_;
  StandIns stand_ins_;
  const NodeSet& fixed_seeds_;
  const NodeSet& own_;
  bool drops_unpickable_;
  bool keeps_ties_;  // If not, tied nodes count as sure ones.

  // For each lane:
  Buffer<std::uint32_t> visits_;      // how many it has, rivals included
  Buffer<std::uint32_t> edges_;       // how many of the paths' steps are its own
  Buffer<std::uint32_t*> room_;       // where its words begin
  Buffer<std::uint32_t*> next_word_;  // where its next word goes
  Buffer<std::uint32_t> rivals_numbered_;
  Buffer<Outcome> outcomes_;  // empty if all are whole
  Buffer<NodeId> roots_;
  Buffer<std::uint32_t> seen_;
  Buffer<std::uint8_t> kinds_found_;
  Buffer<std::uint32_t*> appender_scratch_;

  // For each visit, its number within its Tie:
  Buffer<std::uint32_t> number_;
  Buffer<std::uint32_t> discarded_;  // takes the words of the lanes that are not stored whole
};

}  // namespace tcim
