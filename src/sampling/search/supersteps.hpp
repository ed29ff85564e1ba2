// Draws live edges on a partitioned graph. They depend only on a key and the node, so whoever holds the node
// can draw them. The ranks work in bulk-synchronous supersteps. In each, a rank requests the live edges of
// some nodes, answers the requests of others, and receives its own answers. A rank whose batch is done keeps
// answering until all are.
#pragma once

#include "cluster/lockstep.hpp"
#include "sampling/search/batch.hpp"
#include "sampling/search/in_edge_draw.hpp"

namespace tcim {

class Supersteps {
 public:
  Supersteps(Lockstep& lockstep, const GraphData& graph, InEdgeDraw& draw, bool gives_lengths);

  // As Expander::expand, and in just the order that it gives on a whole graph.
  void expand(std::span<const Visit> level, std::span<const Batch::Lane> lanes,
              std::span<const std::uint64_t> sample_keys, LiveInEdges& arrivals,
              Buffer<std::uint32_t>& lengths);

  void answer_until_all_are_done();

 private:
  // A request is a node, and the two halves of its key.
  static constexpr std::size_t kRequestWords = 3;

  // An answer is a live edge: the place of its request in the message, its source, and any length and round.
  std::size_t answer_words() const { return 2 + (gives_lengths_ ? 1 : 0) + (draw_.has_rounds() ? 1 : 0); }

  // False if no rank is at work.
  bool step(bool is_at_work);
  void answer();
  void put_in_order(std::size_t level_size);

  Lockstep& lockstep_;
  const Cluster& cluster_;
  const GraphData& graph_;
  InEdgeDraw& draw_;
  bool gives_lengths_;
  AlltoallBuffer requests_out_;
  AlltoallBuffer requests_in_;
  AlltoallBuffer answers_out_;
  AlltoallBuffer answers_in_;
  Buffer<std::uint32_t> open_;            // places in the level
  Buffer<std::uint32_t> ranks_;           // for each request: whom it goes to, or comes from
  Buffer<std::uint32_t> request_places_;  // for each request as packed: its place in the level
  Frontier frontier_;
  LiveInEdges live_;
  Buffer<std::uint32_t> counts_;
  Buffer<std::uint32_t*> order_;
  Buffer<std::uint32_t*> sorted_;
};

}  // namespace tcim
