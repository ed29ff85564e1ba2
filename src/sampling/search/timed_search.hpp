// This search is for questions with edge lengths, a deadline or a head start.
//
// It finds shortest distances by label correcting, and not in Dijkstra's order, which would expand one node
// at a time. Each round expands every visit whose distance has just fallen; a node's live edges come out the
// same each time. Samples are mostly trees, so few are expanded twice, and the cost does not depend on the
// size of the lengths. Each lane has a horizon, beyond which nothing matters and nothing is expanded.
#pragma once

#include "sampling/search/expander.hpp"

namespace tcim {

class TimedSearch : public BatchSearch {
 public:
  // A search ends once one of the `stop_nodes` is known to be a sure node.
  TimedSearch(const GraphData& graph, const Question& question, std::span<const NodeId> stop_nodes,
              Lockstep* lockstep = nullptr);

  bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) override;
  void serve_other_ranks() override { expander_.serve_other_ranks(); }

 private:
  using Distance = std::uint64_t;  // from the root, in steps
  static constexpr Distance kFar = ~Distance{0};

  struct Nearest {
    Distance rival = kFar;
    Distance stop_node = kFar;
  };

  // Which distances a lane keeps.
  struct Cut {
    Distance sure_below = 0;
    Distance tied = kFar;
    Distance rival = kFar;
  };

  struct Span {
    Distance least;
    Distance most;
  };

  // A visit by its number, and a distance that it has been found at.
  struct Found {
    Distance distance;
    std::uint32_t visit;
    std::uint32_t from;  // the visit that was expanded
  };

  void meet_seed(Visit visit, Distance distance);
  void admit_arrivals();
  void take_level();
  void put_off_the_farther();
  void cut_lanes(Batch& batch);
  void keep_visits(Batch& batch);
  void keep_steps(Batch& batch);

  const Rival& rival_;
  const Timing timing_;
  NodeSet seeds_;  // the rival's, and the stop nodes
  bool keeps_paths_;
  bool has_ties_;
  Expander expander_;
  std::span<const std::uint64_t> sample_keys_;
  Visits visits_;

  // For each lane:
  Buffer<Distance> horizons_;
  Buffer<Nearest> nearest_;
  Buffer<Cut> cuts_;
  Buffer<Span> spans_;

  // For each visit:
  Buffer<Distance> distances_;
  Buffer<std::uint32_t> kept_as_;  // with paths: its number in the batch

  Buffer<Found> arrived_;
  Buffer<Found> waiting_;  // to be expanded
  Buffer<Found> level_;    // being expanded
  Buffer<Visit> level_visits_;
  Buffer<Found> steps_;  // with paths: all arrivals
  Buffer<std::uint32_t> last_levels_;
  Buffer<Visit> kept_;
};

}  // namespace tcim
