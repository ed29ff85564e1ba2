// Sorts edges by target, then source. One pass scatters them into buckets of neighbouring targets, and each
// bucket is then radix-sorted in the cache. A bucket is a list of blocks that reuse the memory of the edges
// already scattered, so there is never a second copy of the edges, nor the page faults of making one.
#pragma once

#include <bit>
#include <cstring>

#include "base/thread_pool.hpp"
#include "graph/raw_graph.hpp"

namespace tcim {

// `ends` holds the target in its high bits and the source in its low bits, so it is the sort key.
struct PlainArc {
  std::uint64_t ends;
};

struct ValuedArc {
  std::uint64_t ends;
  double value;
};

// Calls visit(run) for each maximal run of arcs that have the same key(arc).
template <class Arc, class Key, class Visit>
void for_each_run(std::span<Arc> arcs, Key key, Visit visit) {
  for (std::size_t first = 0, last = 0; first < arcs.size(); first = last) {
    while (last < arcs.size() && key(arcs[last]) == key(arcs[first])) ++last;
    visit(arcs.subspan(first, last - first));
  }
}

template <class Arc>
class EdgeSorter {
 public:
  // Takes over the edges of `raw`, whose keys are node ids and whose targets lie in `targets`. If `mirror`,
  // an undirected edge also gives its reverse.
  EdgeSorter(RawGraph& raw, bool mirror, NodeId nodes, IndexRange targets, ProgressTicker& ticker)
      : ticker_(ticker),
        first_target_(static_cast<NodeId>(targets.begin)),
        node_bits_(static_cast<int>(std::bit_width(nodes - 1))) {
    const int wanted_bits = static_cast<int>(std::bit_width(raw.edges() / kBucketArcs));
    const std::uint64_t last = std::max<std::uint64_t>(targets.size(), 1) - 1;
    const auto target_bits = static_cast<int>(std::bit_width(last));
    low_bits_ = target_bits - std::min({wanted_bits, kMostBucketBits, target_bits});
    blocks_.resize((last >> low_bits_) + 1);
    cursors_.resize(blocks_.size());
    edges_ = {std::move(raw.one_way), std::move(raw.two_way)};
    scatter(edges_[0], false);
    scatter(edges_[1], mirror);
  }

  std::uint64_t size() const {
    std::uint64_t total = 0;
    for (std::size_t bucket = 0; bucket < blocks_.size(); ++bucket) total += size_of(bucket);
    return total;
  }

  NodeId source(const Arc& arc) const { return arc.ends & ((std::uint64_t{1} << node_bits_) - 1); }
  NodeId target(const Arc& arc) const { return first_target_ + (arc.ends >> node_bits_); }

  // Calls visit(arcs) with sorted runs, in order. The arcs of one target are never split.
  template <class Visit>
  void drain(Visit visit) {
    // A few buckets for each thread are sorted at a time, in the cache, and together they are a small part of
    // all.
    PerThread<Buffer<Arc>> spare(thread_count(), [] { return Buffer<Arc>(); });
    const auto make = [&, first = ticker_](std::size_t bucket, Buffer<Arc>& arcs) {
      ProgressTicker ticker = first;
      gather(bucket, arcs, ticker);
      sort(arcs, spare[spare.threads() > 1 ? thread_number() : 0], ticker);
    };
    make_and_take<Buffer<Arc>>(
        blocks_.size(), make, [&](Buffer<Arc>& arcs) { visit(std::span<Arc>(arcs)); }, blocks_.size() / 32);
  }

 private:
  static constexpr std::uint64_t kBucketArcs = 1 << 15;
  static constexpr int kMostBucketBits = 11;
  static constexpr int kMostDigitBits = 11;
  static constexpr std::size_t kBlockBytes = 4096;
  static constexpr std::size_t kBlockArcs = kBlockBytes / sizeof(Arc);

  // What is left of a bucket's last block.
  struct Cursor {
    std::byte* next = nullptr;
    std::byte* end = nullptr;
  };

  std::uint64_t size_of(std::size_t bucket) const {
    return blocks_[bucket].size() * kBlockArcs - (cursors_[bucket].end - cursors_[bucket].next) / sizeof(Arc);
  }

  void recycle(std::span<std::byte> bytes) {
    for (; bytes.size() >= kBlockBytes; bytes = bytes.subspan(kBlockBytes)) free_.push_back(bytes.data());
  }

  [[gnu::noinline]] void add_block(std::size_t bucket) {
    if (free_.empty())
      recycle(fresh_.emplace_back(kBlockBytes << std::min<std::size_t>(fresh_.size() + 4, 12)));
    blocks_[bucket].push_back(free_.back());
    cursors_[bucket] = {free_.back(), free_.back() + kBlockBytes};
    free_.pop_back();
  }

  void scatter(RawEdges& edges, bool mirror) {
    const auto put = [this, cursors = cursors_.data(), values = edges.values.data(), low_bits = low_bits_,
                      node_bits = node_bits_, first_target = first_target_](
                         NodeId from, NodeId to, [[maybe_unused]] std::uint64_t edge) {
      to -= first_target;
      Arc arc{};
      arc.ends = std::uint64_t{to} << node_bits | from;
      if constexpr (std::is_same_v<Arc, ValuedArc>) arc.value = values[edge];
      Cursor& cursor = cursors[to >> low_bits];
      if (cursor.next == cursor.end) add_block(to >> low_bits);
      std::byte* const place = std::exchange(cursor.next, cursor.next + sizeof(Arc));
      __builtin_prefetch(place + 64, 1);
      std::memcpy(place, &arc, sizeof(Arc));
    };
    const std::span<RawEdge> ends(edges.ends);
    for (std::uint64_t first = 0; first < ends.size(); first += ProgressTicker::kStride) {
      const std::uint64_t count = std::min(ends.size() - first, ProgressTicker::kStride);
      for (std::uint64_t i = first; i < first + count; ++i) {
        const RawEdge edge = ends[i];
        put(edge.source, edge.target, i);
        if (mirror && edge.source != edge.target) put(edge.target, edge.source, i);
      }
      recycle(std::as_writable_bytes(ends.subspan(first, count)));
      if (!edges.values.empty())
        recycle(std::as_writable_bytes(std::span(edges.values).subspan(first, count)));
      ticker_.advance(count);
    }
  }

  void gather(std::size_t bucket, Buffer<Arc>& arcs, ProgressTicker& ticker) const {
    arcs.resize(size_of(bucket));
    for (std::size_t first = 0; first < arcs.size(); first += kBlockArcs, ticker.work(kBlockArcs)) {
      const std::size_t count = std::min(kBlockArcs, arcs.size() - first);
      std::memcpy(&arcs[first], blocks_[bucket][first / kBlockArcs], count * sizeof(Arc));
    }
  }

  void sort(Buffer<Arc>& arcs, Buffer<Arc>& spare, ProgressTicker& ticker) const {
    const int bits = node_bits_ + low_bits_;
    const int passes = (bits + kMostDigitBits - 1) / kMostDigitBits;
    spare.resize(arcs.size());
    for (int pass = 0; pass < passes; ++pass, std::swap(arcs, spare)) {
      const int shift = bits * pass / passes;
      const std::uint64_t mask = (std::uint64_t{1} << (bits * (pass + 1) / passes - shift)) - 1;
      std::vector<std::uint64_t> places(mask + 1);
      std::uint64_t* const place = places.data();
      const Arc* const from = arcs.data();
      Arc* const to = spare.data();
      ticker.repeat(arcs.size(), [=](std::uint64_t i) { ++place[from[i].ends >> shift & mask]; });
      std::uint64_t total = 0;
      for (std::uint64_t& count : places) total += std::exchange(count, total);
      ticker.repeat(arcs.size(),
                    [=](std::uint64_t i) { to[place[from[i].ends >> shift & mask]++] = from[i]; });
    }
  }

  ProgressTicker& ticker_;
  NodeId first_target_;
  int node_bits_;
  int low_bits_;  // of a target, which vary within a bucket
  std::array<RawEdges, 2> edges_;
  std::vector<Buffer<std::byte>> fresh_;  // for when the edges have not freed enough
  std::vector<std::byte*> free_;
  std::vector<std::vector<std::byte*>> blocks_;
  std::vector<Cursor> cursors_;
};

}  // namespace tcim
