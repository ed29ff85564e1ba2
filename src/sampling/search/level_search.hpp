// Where ties matter, a level is finished before a search ends at a stop node, because a rival's seed in that
// level would make the stop node a tied node.
#pragma once

#include "sampling/search/expander.hpp"

namespace tcim {

// Breadth-first search, for questions in which time is the number of steps or does not matter.
class LevelSearch : public BatchSearch {
 public:
  // A search ends where it meets one of the `stop_nodes` as a sure node.
  LevelSearch(const GraphData& graph, const Question& question, std::span<const NodeId> stop_nodes,
              Lockstep* lockstep = nullptr);

  bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) override;
  void serve_other_ranks() override { expander_.serve_other_ranks(); }
  const RootDraw& root_draw() const { return expander_.root_draw(); }

 private:
  void draw_roots(std::uint64_t stream_key, IndexRange samples);
  void count_rivals(std::span<const Visit> level);
  void mark_ties(std::span<const Visit> level);
  void expand_in_turns(std::span<const Visit> level);
  std::size_t sort_by_turn(std::span<const Visit> level);
  void expand(std::span<const Visit> level);
  void admit_arrivals();
  void drop_arrivals_of_stopped_lanes();
  void record_steps(std::uint32_t level_begin, std::uint32_t level_end);

  const Rival& rival_;
  NodeSet stop_nodes_;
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

}  // namespace tcim
