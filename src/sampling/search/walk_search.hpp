#pragma once

#include "sampling/search/level_search.hpp"

namespace tcim {

// Finds what LevelSearch finds under linear threshold, in two thirds of the time. All walks of a batch take
// each step together. A walk finds a repeated node by comparing it with its own trail, many nodes at once,
// and so needs no hash table.
class WalkSearch : public BatchSearch {
 public:
  WalkSearch(const GraphData& graph, const Question& question, std::span<const NodeId> stop_nodes);

  bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) override;

 private:
  // Some steps of one lane's trail.
  struct alignas(16) Stretch {
    static constexpr std::uint32_t kSteps = 8;
    std::array<NodeId, kSteps> nodes;
  };

  void arrive(std::uint32_t step, const NodeId* sources, Batch& batch);
  template <class Choose>
  void leave(std::span<const Visit> level, const Choose& choose);

  const GraphData& graph_;
  const Rival& rival_;
  NodeSet seeds_;  // the rival's, and the stop nodes
  LevelSearch for_long_walks_;
  std::uint32_t batches_to_hand_over_ = 0;
  Buffer<std::uint64_t> sample_keys_;
  LiveInEdges next_;  // each walk's lane, and the edge that it takes
  Buffer<NodeId> roots_;
  Buffer<Stretch> trails_;  // the first stretch of each lane, then the second of each, and so on
  Buffer<Visit> visits_;
  Buffer<Visit> rivals_met_;
};

}  // namespace tcim
