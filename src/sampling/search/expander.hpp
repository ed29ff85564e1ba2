#pragma once

#include "problem/question.hpp"
#include "sampling/search/batch.hpp"
#include "sampling/search/in_edge_draw.hpp"
#include "sampling/search/supersteps.hpp"

namespace tcim {

// Expands the frontier of a batch along live in-edges, on a replicated or a partitioned graph.
class Expander {
 public:
  // Only a partitioned graph needs the `lockstep`.
  Expander(const GraphData& graph, const Question& question, bool gives_lengths, Lockstep* lockstep);

  const RootDraw& root_draw() const { return root_draw_; }

  // Starts a batch, by putting its roots in `arrivals`. Returns the keys of its samples.
  std::span<const std::uint64_t> draw_roots(std::uint64_t stream_key, IndexRange samples);

  // Puts the sources of these visits' live edges in `arrivals`. If `lanes` are given, those that have met a
  // rival are left out.
  void expand(std::span<const Visit> level, std::span<const Batch::Lane> lanes = {});

  // After each batch, or in place of one: other ranks may still need this one's part of the graph.
  void serve_other_ranks() {
    if (supersteps_) supersteps_->answer_until_all_are_done();
  }

  // `edge` holds the Visit that arrives, and `target` the place in the level that it came from.
  LiveInEdges arrivals;
  Buffer<std::uint32_t> lengths;  // beside them, if wanted

 private:
  void fill_frontier(std::span<const Visit> level, std::span<const Batch::Lane> lanes);
  void follow_live_edges(std::span<const Visit> level);

  const GraphData& graph_;
  bool gives_lengths_;
  const RootDraw& root_draw_;
  std::unique_ptr<InEdgeDraw> edge_draw_;
  Buffer<std::uint64_t> sample_keys_;
  Frontier frontier_;
  std::unique_ptr<Supersteps> supersteps_;  // if the graph is partitioned
};

}  // namespace tcim
