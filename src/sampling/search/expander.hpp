#pragma once

#include "base/simd.hpp"
#include "cluster/lockstep.hpp"
#include "sampling/search/batch.hpp"
#include "sampling/search/in_edge_draw.hpp"

namespace tcim {

// Draws live edges on a partitioned graph. They depend only on a key and the node, so whoever holds the node
// can draw them. The ranks work in bulk-synchronous supersteps. In each, a rank requests the live edges of
// some nodes, answers the requests of others, and receives its own answers. A rank whose batch is done keeps
// answering until all are.
class Supersteps {
 public:
  Supersteps(Lockstep& lockstep, const GraphData& graph, InEdgeDraw& draw, bool gives_lengths)
      : lockstep_(lockstep),
        cluster_(lockstep.cluster),
        graph_(graph),
        draw_(draw),
        gives_lengths_(gives_lengths) {}

  // As Expander::expand, and in just the order that it gives on a whole graph.
  void expand(std::span<const Visit> level, std::span<const Batch::Lane> lanes,
              std::span<const std::uint64_t> sample_keys, LiveInEdges& arrivals,
              Buffer<std::uint32_t>& lengths) {
    const Partitioning& cuts = *graph_.partitioning;
    open_.resize(level.size());
    ranks_.resize(level.size());
    std::size_t count = 0;
    for (std::uint32_t place = 0; place < level.size(); ++place) {
      open_[count] = place;
      ranks_[count] = cluster_.contact_on(cuts.machine_of(node_of(level[place])));
      count += lanes.empty() || lanes[lane_of(level[place])].rivals == 0 ? 1 : 0;
    }
    request_places_.resize(count);
    requests_out_.pack(
        cluster_.ranks(), count, kRequestWords, [ranks = ranks_.data()](std::size_t i) { return ranks[i]; },
        [&](std::size_t i, std::uint32_t* words) {
          const Visit visit = level[open_[i]];
          const std::uint64_t key = key_of_in_edges(sample_keys[lane_of(visit)], node_of(visit));
          request_places_[(words - requests_out_.room.data()) / kRequestWords] = open_[i];
          words[0] = node_of(visit);
          words[1] = static_cast<std::uint32_t>(key);
          words[2] = static_cast<std::uint32_t>(key >> 32);
        });
    step(true);
    put_in_order(level.size());
    arrivals.resize(order_.size());
    lengths.resize(gives_lengths_ ? order_.size() : 0);
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const std::uint32_t* const words = order_[i];
      arrivals.target[i] = words[0];
      arrivals.edge[i] = visit_of(lane_of(level[words[0]]), words[1]);
      if (gives_lengths_) lengths[i] = words[2];
    }
  }

  void answer_until_all_are_done() {
    requests_out_.starts.assign(cluster_.ranks() + 1, 0);
    while (step(false)) continue;
  }

 private:
  // A request is a node, and the two halves of its key.
  static constexpr std::size_t kRequestWords = 3;

  // An answer is a live edge: the place of its request in the message, its source, and any length and round.
  std::size_t answer_words() const { return 2 + (gives_lengths_ ? 1 : 0) + (draw_.has_rounds() ? 1 : 0); }

  // False if no rank is at work.
  bool step(bool is_at_work) {
    if (lockstep_.exchange(requests_out_, requests_in_, is_at_work ? 1 : 0) == 0) return false;
    answer();
    lockstep_.exchange(answers_out_, answers_in_);
    return true;
  }

  void answer() {
    constexpr std::size_t kLookAhead = 16;
    const std::uint32_t* const requests = requests_in_.all().data();
    const std::size_t count = requests_in_.all().size() / kRequestWords;
    const auto offsets_for = [&](std::size_t i) {
      return graph_.offsets.data() + (requests[kRequestWords * i] - graph_.first_held);
    };
    frontier_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(offsets_for(std::min(i + kLookAhead, count - 1)));
      const std::uint64_t* const offsets = offsets_for(i);
      frontier_.first_edge[i] = offsets[0];
      frontier_.degree[i] = static_cast<std::uint32_t>(offsets[1] - offsets[0]);
      frontier_.key[i] = requests[kRequestWords * i + 1] | std::uint64_t{requests[kRequestWords * i + 2]}
                                                               << 32;
    }
    ranks_.resize(count);
    std::vector<std::uint32_t> firsts;
    firsts.reserve(requests_in_.starts.size());
    for (const std::uint64_t start : requests_in_.starts)
      firsts.push_back(static_cast<std::uint32_t>(start / kRequestWords));
    for (int rank = 0; rank < cluster_.ranks(); ++rank)
      std::fill(ranks_.begin() + firsts[rank], ranks_.begin() + firsts[rank + 1], rank);
    draw_.draw(frontier_, live_);

    std::uint32_t round = 0;
    const bool has_rounds = draw_.has_rounds();
    const auto rank_of = [ranks = ranks_.data(), targets = live_.target.data()](std::size_t i) {
      return ranks[targets[i]];
    };
    answers_out_.pack(
        cluster_.ranks(), live_.size(), answer_words(), rank_of, [&](std::size_t i, std::uint32_t* words) {
          __builtin_prefetch(graph_.sources.data() + live_.edge[std::min(i + kLookAhead, live_.size() - 1)]);
          *words++ = live_.target[i] - firsts[rank_of(i)];
          *words++ = graph_.sources[live_.edge[i]];
          if (gives_lengths_) *words++ = graph_.lengths[live_.edge[i]];
          if (!has_rounds) return;
          while (i >= live_.round_ends[round]) ++round;
          *words = round;
        });
  }

  // By round, and then by place in the level, which also replaces each answer's first word.
  void put_in_order(std::size_t level_size) {
    const std::size_t width = answer_words();
    order_.resize(answers_in_.all().size() / width);
    std::size_t rounds = 1;
    for (std::size_t rank = 0, i = 0; rank + 1 < answers_in_.starts.size(); ++rank) {
      const std::uint32_t* const places = request_places_.data() + requests_out_.starts[rank] / kRequestWords;
      for (; i * width < answers_in_.starts[rank + 1]; ++i) {
        std::uint32_t* const words = order_[i] = &answers_in_.room[i * width];
        words[0] = places[words[0]];
      }
    }
    const auto sort_by = [&](std::size_t word, std::size_t values) {
      counts_.assign(values + 1, 0);
      for (const std::uint32_t* words : order_) ++counts_[words[word] + 1];
      std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
      sorted_.resize(order_.size());
      for (std::uint32_t* words : order_) sorted_[counts_[words[word]]++] = words;
      std::swap(order_, sorted_);
    };
    sort_by(0, level_size);
    if (!draw_.has_rounds()) return;
    for (const std::uint32_t* words : order_) rounds = std::max<std::size_t>(rounds, words[width - 1] + 1);
    sort_by(width - 1, rounds);
  }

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

// Expands the frontier of a batch along live in-edges, on a replicated or a partitioned graph.
class Expander {
 public:
  // Only a partitioned graph needs the `lockstep`.
  Expander(const GraphData& graph, const Question& question, bool gives_lengths, Lockstep* lockstep)
      : graph_(graph),
        gives_lengths_(gives_lengths),
        root_draw_(question.root_draw()),
        edge_draw_(question.diffusion.make_in_edge_draw(graph)) {
    if (graph.partitioning)
      supersteps_ = std::make_unique<Supersteps>(*lockstep, graph, *edge_draw_, gives_lengths);
  }

  // Starts a batch, by putting its roots in `arrivals`. Returns the keys of its samples.
  std::span<const std::uint64_t> draw_roots(std::uint64_t stream_key, IndexRange samples) {
    const std::size_t lanes = samples.size();
    sample_keys_.resize(lanes);
    arrivals.resize(lanes);
    std::uint64_t* roots = arrivals.edge.data();
    with_simd([&] {
      root_draw_.draw(stream_key, samples.begin, sample_keys_, arrivals.edge);
      for (std::uint32_t lane = 0; lane < lanes; ++lane)
        roots[lane] = visit_of(lane, static_cast<NodeId>(roots[lane]));
    });
    return sample_keys_;
  }

  // Puts the sources of these visits' live edges in `arrivals`. If `lanes` are given, those that have met a
  // rival are left out.
  void expand(std::span<const Visit> level, std::span<const Batch::Lane> lanes = {}) {
    if (supersteps_) return supersteps_->expand(level, lanes, sample_keys_, arrivals, lengths);
    with_simd([&] {
      fill_frontier(level, lanes);
      edge_draw_->draw(frontier_, arrivals);
      follow_live_edges(level);
    });
  }

  // After each batch, or in place of one: other ranks may still need this one's part of the graph.
  void serve_other_ranks() {
    if (supersteps_) supersteps_->answer_until_all_are_done();
  }

  // `edge` holds the Visit that arrives, and `target` the place in the level that it came from.
  LiveInEdges arrivals;
  Buffer<std::uint32_t> lengths;  // beside them, if wanted

 private:
  void fill_frontier(std::span<const Visit> level, std::span<const Batch::Lane> lanes) {
    frontier_.resize(level.size());
    const std::uint64_t* offsets = graph_.offsets.data();
    const std::uint64_t* sample_keys = sample_keys_.data();
    std::uint64_t* first_edge = frontier_.first_edge.data();
    std::uint32_t* degree = frontier_.degree.data();
    std::uint64_t* key = frontier_.key.data();
    for (std::size_t i = 0; i < level.size(); ++i) {
      const Visit visit = level[i];
      const std::uint64_t first = offsets[node_of(visit)];
      degree[i] = static_cast<std::uint32_t>(offsets[node_of(visit) + 1] - first);
      first_edge[i] = first;
      key[i] = state_at(sample_keys[lane_of(visit)], node_of(visit) + 1);
    }
    // This completes key_of_in_edges(), in a loop of its own that the compiler vectorizes.
    for (std::uint64_t& state : frontier_.key) state = mix64(state);
    if (lanes.empty()) return;
    for (std::size_t i = 0; i < level.size(); ++i)
      degree[i] &= (lanes[lane_of(level[i])].rivals > 0 ? 1U : 0U) - 1;
  }

  // Turns each live edge into a visit to its source.
  void follow_live_edges(std::span<const Visit> level) {
    const NodeId* sources = graph_.sources.data();
    const std::uint32_t* target = arrivals.target.data();
    const std::uint64_t* offsets = graph_.offsets.data();
    for (const std::uint64_t edge : arrivals.edge) __builtin_prefetch(sources + edge);
    if (gives_lengths_) {
      lengths.resize(arrivals.size());
      std::ranges::transform(arrivals.edge, lengths.begin(),
                             [all = graph_.lengths](std::uint64_t edge) { return all[edge]; });
    }
    for (std::uint64_t& edge : arrivals.edge) {
      const NodeId source = sources[edge];
      __builtin_prefetch(offsets + source);
      edge = visit_of(lane_of(level[*target++]), source);
    }
  }

  const GraphData& graph_;
  bool gives_lengths_;
  const RootDraw& root_draw_;
  std::unique_ptr<InEdgeDraw> edge_draw_;
  Buffer<std::uint64_t> sample_keys_;
  Frontier frontier_;
  std::unique_ptr<Supersteps> supersteps_;  // if the graph is partitioned
};

}  // namespace tcim
