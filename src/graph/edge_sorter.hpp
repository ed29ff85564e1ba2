// Sorts edges by target, then source. One pass deals them into buckets of neighbouring targets, and each
// bucket is then radix-sorted in the cache. Memory is given back as it is used up, so at no time are there
// two copies of the edges.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "graph/labels.hpp"
#include "graph/raw_graph.hpp"

namespace tcim {

// The target stands above the source in `ends`.
struct PlainArc {
  std::uint64_t ends;
};

struct ValuedArc {
  std::uint64_t ends;
  double value;
};

template <class Arc>
class EdgeSorter {
 public:
  // Uses up the edges of `raw`, whose keys are node ids. If `mirror`, a two-way edge also gives its reverse.
  EdgeSorter(RawGraph& raw, bool mirror, NodeId nodes, Pacer& pacer)
      : pacer_(pacer), node_bits_(static_cast<int>(std::bit_width(nodes - 1))) {
    const int wanted_bits = static_cast<int>(std::bit_width(raw.edges() / kBucketArcs));
    low_bits_ = node_bits_ - std::min({wanted_bits, kMostBucketBits, node_bits_});
    sizes_.resize(((nodes - 1) >> low_bits_) + 1);
    count(raw.one_way, false);
    count(raw.two_way, mirror);

    // The first bucket lies last, where a buffer can shrink.
    std::vector<std::uint64_t> next(sizes_.size());
    std::uint64_t total = 0;
    for (std::size_t bucket = sizes_.size(); bucket-- > 0; total += sizes_[bucket]) next[bucket] = total;
    arcs_.resize(total);
    deal(raw.one_way, false, next.data());
    deal(raw.two_way, mirror, next.data());
  }

  std::uint64_t size() const { return arcs_.size(); }
  NodeId source(const Arc& arc) const { return arc.ends & ((std::uint64_t{1} << node_bits_) - 1); }
  NodeId target(const Arc& arc) const { return arc.ends >> node_bits_; }

  // Calls visit(arcs) with sorted runs, in order. The arcs of one target are never split.
  template <class Visit>
  void drain(Visit visit) {
    for (const std::uint64_t size : sizes_) {
      visit(sorted({arcs_.end() - size, size}));
      drop_last(arcs_, size);
    }
  }

 private:
  static constexpr std::uint64_t kBucketArcs = 1 << 15;
  static constexpr int kMostBucketBits = 11;
  static constexpr int kMostDigitBits = 11;
  static constexpr std::uint64_t kReleaseStep = 1 << 21;

  template <class T>
  static void drop_last(Buffer<T>& buffer, std::uint64_t count) {
    const bool release = buffer.size() / kReleaseStep != (buffer.size() - count) / kReleaseStep;
    buffer.resize(buffer.size() - count);
    if (release || buffer.empty()) buffer.shrink_to_fit();
  }

  void count(const RawEdges& edges, bool mirror) {
    pacer_.repeat(edges.ends.size(), [mirror, ends = edges.ends.data(), sizes = sizes_.data(),
                                      low_bits = low_bits_](std::uint64_t i) {
      ++sizes[ends[i].target >> low_bits];
      if (mirror && ends[i].source != ends[i].target) ++sizes[ends[i].source >> low_bits];
    });
  }

  void deal(RawEdges& edges, bool mirror, std::uint64_t* next) {
    const auto put = [&edges, next, arcs = arcs_.data(), low_bits = low_bits_, node_bits = node_bits_](
                         NodeId from, NodeId to, std::uint64_t edge) {
      Arc* const arc = arcs + next[to >> low_bits]++;
      __builtin_prefetch(arc + 8, 1);
      arc->ends = std::uint64_t{to} << node_bits | from;
      if constexpr (std::is_same_v<Arc, ValuedArc>) arc->value = edges.values[edge];
    };
    while (!edges.ends.empty()) {
      const std::uint64_t last = edges.ends.size();
      const std::uint64_t step = std::min(last, Pacer::kStride);
      for (std::uint64_t i = last - step; i < last; ++i) {
        const RawEdge edge = edges.ends[i];
        put(edge.source, edge.target, i);
        if (mirror && edge.source != edge.target) put(edge.target, edge.source, i);
      }
      drop_last(edges.ends, step);
      if (!edges.values.empty()) drop_last(edges.values, step);
      pacer_.advance(step);
    }
  }

  // The result lies in `arcs` or in `spare_`.
  std::span<Arc> sorted(std::span<Arc> arcs) {
    const int bits = node_bits_ + low_bits_;
    const int passes = (bits + kMostDigitBits - 1) / kMostDigitBits;
    spare_.resize(arcs.size());
    Arc* from = arcs.data();
    Arc* to = spare_.data();
    for (int pass = 0; pass < passes; ++pass, std::swap(from, to)) {
      const int shift = bits * pass / passes;
      const std::uint64_t mask = (std::uint64_t{1} << (bits * (pass + 1) / passes - shift)) - 1;
      std::vector<std::uint64_t> places(mask + 1);
      std::uint64_t* const place = places.data();
      pacer_.repeat(arcs.size(), [=](std::uint64_t i) { ++place[from[i].ends >> shift & mask]; });
      std::uint64_t total = 0;
      for (std::uint64_t& count : places) total += std::exchange(count, total);
      pacer_.repeat(arcs.size(),
                    [=](std::uint64_t i) { to[place[from[i].ends >> shift & mask]++] = from[i]; });
    }
    return {from, arcs.size()};
  }

  Pacer& pacer_;
  int node_bits_;
  int low_bits_;  // of a target, which vary within a bucket
  std::vector<std::uint64_t> sizes_;
  Buffer<Arc> arcs_;
  Buffer<Arc> spare_;
};

}  // namespace tcim
