// Where ties matter, a level is finished before a search ends at a stop node, because a rival's seed in that
// level would make the stop node a tied node.
#include "sampling/search/expander.hpp"

namespace tcim {
namespace {

// Breadth-first search, for questions in which time is the number of steps or does not matter.
class LevelSearch : public BatchSearch {
 public:
  LevelSearch(const GraphData& graph, const Question& question, const KnownSeeds& seeds, Lockstep* lockstep)
      : rival_(question.rival),
        stop_nodes_(seeds.stop_nodes),
        keeps_paths_(question.tie_detail == TieDetail::Paths && !rival_.empty()),
        has_ties_(question.tie_detail != TieDetail::None && !rival_.empty()),
        takes_turns_(!stop_nodes_.empty() && !has_ties_ && !question.diffusion.traits.samples_are_paths),
        expander_(graph, question, false, lockstep) {}

  bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) override {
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

  void serve_other_ranks() override { expander_.serve_other_ranks(); }

 private:
  void draw_roots(std::uint64_t stream_key, IndexRange samples) {
    const std::size_t lanes = samples.size();
    batch_->keys = expander_.draw_roots(stream_key, samples);
    batch_->lanes.assign(lanes, {});
    batch_->is_in_tie.clear();
    batch_->steps.clear();
    visits_.clear();
    batch_->expansions = 0;
    batch_->outcomes.assign(stop_nodes_.empty() ? 0 : lanes, Outcome::Whole);
    admit_arrivals();
  }

  void count_rivals(std::span<const Visit> level) {
    Batch::Lane* lanes = batch_->lanes.data();
    if (rival_.chances()) {
      for (const Visit visit : level) lanes[lane_of(visit)].rivals += batch_->is_rival(rival_, visit) ? 1 : 0;
      return;
    }
    // With no coins to toss, the loop needs no branch.
    for (const Visit visit : level) lanes[lane_of(visit)].rivals += rival_.bit(node_of(visit));
  }

  void mark_ties(std::span<const Visit> level) {
    const Batch::Lane* lanes = batch_->lanes.data();
    batch_->is_in_tie.resize(batch_->is_in_tie.size() + level.size());
    std::uint32_t* is_in_tie = batch_->is_in_tie.end() - level.size();
    for (const Visit visit : level)
      *is_in_tie++ = lanes[lane_of(visit)].last_level > lanes[lane_of(visit)].rivals ? 1 : 0;
  }

  // In a giant sample each level is many times larger than the last, and a stop node turns up early in one.
  // So each lane expands only a few visits at a time, more in each turn, and a lane that stops skips the
  // rest.
  void expand_in_turns(std::span<const Visit> level) {
    const std::size_t turns = sort_by_turn(level);
    const Outcome* const outcomes = batch_->outcomes.data();
    for (std::size_t turn = 0; turn < turns; ++turn) {
      const std::span<Visit> visits(&by_turn_[turn_starts_[turn]],
                                    turn_starts_[turn + 1] - turn_starts_[turn]);
      std::size_t open = 0;
      for (const Visit visit : visits) {
        visits[open] = visit;
        open += outcomes[lane_of(visit)] == Outcome::Whole ? 1 : 0;
      }
      if (open == 0 && turn > 0) return;
      expand(visits.first(open));
    }
  }

  // A counting sort, which keeps the order within a turn. Returns the number of turns.
  std::size_t sort_by_turn(std::span<const Visit> level) {
    constexpr std::uint32_t kFirstTurn = 4;
    for (std::size_t allowed = kFirstTurn, turn = 0; turn_of_place_.size() < level.size();
         allowed += allowed / 2, ++turn) {
      while (turn_of_place_.size() < allowed) turn_of_place_.push_back(static_cast<std::uint8_t>(turn));
    }
    by_turn_.resize(level.size());
    turn_of_visit_.resize(level.size());
    lane_sizes_.resize(batch_->lanes.size());
    const std::uint8_t* const turn_of_place = turn_of_place_.data();
    std::uint32_t* const turn_of = turn_of_visit_.data();
    std::uint32_t* const lane_sizes = lane_sizes_.data();
    for (const Visit visit : level) lane_sizes[lane_of(visit)] = 0;
    // Counted two places up and filled one place up, which leaves each turn's start in its own place.
    turn_starts_.fill(0);
    for (std::size_t i = 0; i < level.size(); ++i)
      ++turn_starts_[2 + (turn_of[i] = turn_of_place[lane_sizes[lane_of(level[i])]++])];
    const auto end = std::find(turn_starts_.begin() + 2, turn_starts_.end(), 0);
    std::partial_sum(turn_starts_.begin(), end, turn_starts_.begin());
    Visit* const sorted = by_turn_.data();
    for (std::size_t i = 0; i < level.size(); ++i) sorted[turn_starts_[1 + turn_of[i]]++] = level[i];
    return end - turn_starts_.begin() - 2;
  }

  // Admits the sources of these visits' live edges.
  void expand(std::span<const Visit> level) {
    ++batch_->expansions;
    const std::span<Batch::Lane> lanes =
        std::span(batch_->lanes).first(rival_.empty() ? 0 : batch_->lanes.size());
    // A lane that has met the rival goes no further.
    for (const Visit visit : level.first(rival_.empty() ? 0 : level.size()))
      lanes[lane_of(visit)].last_level += lanes[lane_of(visit)].rivals > 0 ? 1 : 0;
    expander_.expand(level, lanes);
    admit_arrivals();
  }

  void admit_arrivals() {
    if (!stop_nodes_.empty()) drop_arrivals_of_stopped_lanes();
    visits_.admit(live_.edge);
  }

  void drop_arrivals_of_stopped_lanes() {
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
      if (batch_->is_rival(rival_, visit)) outcomes[lane_of(visit)] = Outcome::Whole;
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

  void record_steps(std::uint32_t level_begin, std::uint32_t level_end) {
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

  const Rival& rival_;
  const NodeSet& stop_nodes_;
  bool keeps_paths_;
  bool has_ties_;  // then a stop node is sure only if no rival is in its level
  bool takes_turns_;
  Expander expander_;
  LiveInEdges& live_ = expander_.arrivals;
  Visits visits_;
  Batch* batch_ = nullptr;
  Buffer<std::uint8_t> turn_of_place_;  // by a visit's place among those of its lane and level
  Buffer<std::uint32_t> turn_of_visit_;
  std::array<std::uint32_t, 64> turn_starts_{};
  Buffer<Visit> by_turn_;
  Buffer<std::uint32_t> lane_sizes_;
};

}  // namespace

std::unique_ptr<BatchSearch> make_level_search(const GraphData& graph, const Question& question,
                                               const KnownSeeds& seeds, Lockstep* lockstep) {
  return std::make_unique<LevelSearch>(graph, question, seeds, lockstep);
}

}  // namespace tcim
