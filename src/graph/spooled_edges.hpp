// The edges that one rank has read, in memory or in a scratch file, until all nodes have their ids.
#pragma once

#include <numeric>
#include <tuple>

#include "base/ranked_bits.hpp"
#include "graph/raw_graph.hpp"

namespace tcim {

// Some of the edges of RawEdges.
struct EdgeRun {
  std::span<const RawEdge> ends;
  std::span<const double> values;   // or empty
  std::span<const double> lengths;  // likewise
};

struct DroppedRepeats {
  std::uint64_t edges = 0;
  std::uint64_t loops = 0;
};

inline RawEdges without_repeats(const RawEdges& edges, DroppedRepeats& dropped) {
  const auto key_of = [&](std::size_t i) {
    return std::tuple(edges.ends[i].target, edges.ends[i].source, edges.values.empty() ? 0 : edges.values[i],
                      edges.lengths.empty() ? 0 : edges.lengths[i]);
  };
  Buffer<std::size_t> order(edges.ends.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, key_of);
  RawEdges kept;
  for (std::size_t place = 0; place < order.size(); ++place) {
    const std::size_t i = order[place];
    if (place > 0 && key_of(i) == key_of(order[place - 1])) {
      ++(edges.ends[i].source == edges.ends[i].target ? dropped.loops : dropped.edges);
      continue;
    }
    kept.ends.push_back(edges.ends[i]);
    if (!edges.values.empty()) kept.values.push_back(edges.values[i]);
    if (!edges.lengths.empty()) kept.lengths.push_back(edges.lengths[i]);
  }
  return kept;
}

// A list of edges that may lie in a scratch file, except for the tail `last`. It is read back in short runs.
class EdgeRuns {
 public:
  explicit EdgeRuns(std::shared_ptr<ScratchFile> file) : file_(std::move(file)) {}

  RawEdges last;

  // Moves `edges` to the file. Values that only some of them have are of no use, and are dropped.
  void spill(RawEdges& edges) {
    for (std::size_t number = 0; number < runs_in(edges); ++number) {
      const EdgeRun next = run_of(edges, number);
      stored_.push_back({file_->size(), next.ends.size(), next.values.size(), next.lengths.size()});
      for (const auto bytes :
           {std::as_bytes(next.ends), std::as_bytes(next.values), std::as_bytes(next.lengths)})
        file_->append(bytes);
    }
    spilled_ += edges.ends.size();
    edges.clear();
  }

  std::uint64_t size() const { return spilled_ + last.ends.size(); }
  std::size_t runs() const { return stored_.size() + runs_in(last); }

  // The result is valid until the next call.
  EdgeRun run(std::size_t number) {
    if (number >= stored_.size()) return run_of(last, number - stored_.size());
    room_.clear();
    append(stored_[number], room_);
    return {room_.ends, room_.values, room_.lengths};
  }

  // Moves them all to the end of `edges`.
  void move_to(RawEdges& edges) {
    if (edges.ends.empty() && stored_.empty()) return std::swap(edges, last);
    edges.ends.reserve(edges.ends.size() + size());
    for (const Stored& stored : stored_) append(stored, edges);
    edges.ends.append(last.ends);
    edges.values.append(last.values);
    edges.lengths.append(last.lengths);
    last = {};
  }

  // Brings the list into memory without the edges that repeat another in its ends, value and length. It
  // never holds much more than twice what is left.
  DroppedRepeats drop_repeats(ProgressTicker& ticker) {
    DroppedRepeats dropped;
    std::size_t distinct = 0;
    for (const Stored& stored : std::exchange(stored_, {})) {
      append(stored, last);
      ticker.work(stored.edges);
      if (last.ends.size() < 2 * distinct + kRunEdges) continue;
      last = without_repeats(last, dropped);
      distinct = last.ends.size();
    }
    spilled_ = 0;
    return dropped;
  }

 private:
  static constexpr std::size_t kRunEdges = std::size_t{1} << 17;

  struct Stored {
    std::uint64_t place;
    std::size_t edges;
    std::size_t values;
    std::size_t lengths;
  };

  static std::size_t runs_in(const RawEdges& edges) {
    return (edges.ends.size() + kRunEdges - 1) / kRunEdges;
  }

  static EdgeRun run_of(const RawEdges& edges, std::size_t number) {
    const std::size_t first = number * kRunEdges;
    const auto part = [&](const auto& array) {
      return array.size() == edges.ends.size()
                 ? std::span(array).subspan(first, std::min(kRunEdges, array.size() - first))
                 : std::span(array).first(0);
    };
    return {part(edges.ends), part(edges.values), part(edges.lengths)};
  }

  void append(const Stored& run, RawEdges& edges) const {
    std::uint64_t place = run.place;
    const auto read = [&](auto& array, std::size_t count) {
      array.resize(array.size() + count);
      const std::span<std::byte> room = std::as_writable_bytes(std::span(array).last(count));
      file_->read(std::exchange(place, place + room.size()), room);
    };
    read(edges.ends, run.edges);
    read(edges.values, run.values);
    read(edges.lengths, run.lengths);
  }

  std::shared_ptr<ScratchFile> file_;
  std::vector<Stored> stored_;
  std::uint64_t spilled_ = 0;
  RawEdges room_;
};

class SpooledEdges {
 public:
  explicit SpooledEdges(const Scratch& scratch)
      : most_bytes_(scratch.most_bytes), file_(std::make_shared<ScratchFile>(scratch.folder)) {
    lists.emplace_back(file_);
    lists.emplace_back(file_);
  }

  // These three take edges off `raw`, and say how many.
  std::uint64_t spill_if_due(RawGraph& raw) {
    const bool is_first = !has_spilled();
    // Building takes twice as much for a two-way edge, and for one with a length.
    const std::uint64_t bytes = (raw.one_way.bytes() + 2 * raw.two_way.bytes()) *
                                (raw.one_way.lengths.empty() && raw.two_way.lengths.empty() ? 1 : 2);
    if (is_sealed_ || (is_first && bytes <= most_bytes_)) return 0;
    const std::uint64_t edges = raw.edges();
    lists[0].spill(raw.one_way);
    lists[1].spill(raw.two_way);
    if (is_first) {
      raw.one_way = {};
      raw.two_way = {};
    }
    return edges;
  }

  std::uint64_t seal_if_spilled(RawGraph& raw) { return has_spilled() ? seal(raw) : 0; }

  // On its first call, takes all edges and appends their nodes to raw.lone_nodes, where they later get their
  // ids.
  std::uint64_t seal(RawGraph& raw) {
    if (std::exchange(is_sealed_, true)) return 0;
    const std::uint64_t taken = raw.edges();
    lists[0].last = std::exchange(raw.one_way, {});
    lists[1].last = std::exchange(raw.two_way, {});
    const std::uint64_t edges = lists[0].size() + lists[1].size();
    stride = (edges >> 18) + 61;
    listed.begin = raw.lone_nodes.size();
    lowest_ = raw.numbers.lowest;
    if (raw.numbers.size() / 64 <= edges) {
      dense_.emplace(static_cast<NodeKey>(raw.numbers.size()), [&](const auto& add) {
        scan_and_sample([add, lowest = lowest_](NodeKey key) { add(key - lowest); });
      });
      dense_->for_each([&](NodeKey number) { raw.lone_nodes.push_back(lowest_ + number); });
    } else {
      scan_and_sample([&](NodeKey key) {
        if (sparse_.intern(as_text(key)) == raw.lone_nodes.size() - listed.begin)
          raw.lone_nodes.push_back(key);
      });
    }
    listed_numbers = raw.lone_nodes.size() - listed.begin;
    for (std::uint32_t text = 0; text < raw.texts.size(); ++text)
      raw.lone_nodes.push_back(kFirstTextKey + text);
    listed.end = raw.lone_nodes.size();
    return taken;
  }

  bool has_spilled() const { return file_->size() > 0; }

  std::vector<EdgeRuns> lists;  // one-way and two-way edges
  IndexRange listed;            // places among the lone nodes: the numbers, and then the texts
  std::size_t listed_numbers = 0;
  Buffer<RawEdge> sample;  // one edge in `stride`; a two-way edge counts as two
  std::uint64_t stride = 1;

  // Returns the position of a key within `listed`.
  std::size_t place_of(NodeKey key) const {
    if (key >= kFirstTextKey) return listed_numbers + (key - kFirstTextKey);
    return dense_ ? dense_->place_of(key - lowest_) : sparse_.find(as_text(key)).value_or(0);
  }

 private:
  static std::string_view as_text(const NodeKey& key) {
    return {reinterpret_cast<const char*>(&key), sizeof key};
  }

  template <class Visit>
  void scan_and_sample(const Visit& visit_number) {
    for (const std::size_t list : {0, 1}) {
      for (std::size_t number = 0; number < lists[list].runs(); ++number) {
        const std::span<const RawEdge> ends = lists[list].run(number).ends;
        for (const RawEdge edge : ends) {
          if (edge.source < kFirstTextKey) visit_number(edge.source);
          if (edge.target < kFirstTextKey) visit_number(edge.target);
        }
        for (std::size_t i = 0; i < ends.size(); i += stride) {
          sample.push_back(ends[i]);
          if (list == 1) sample.push_back({ends[i].target, ends[i].source});
        }
      }
    }
  }

  std::uint64_t most_bytes_;
  std::shared_ptr<ScratchFile> file_;
  bool is_sealed_ = false;
  NodeKey lowest_ = 0;
  std::optional<RankedBits> dense_;  // the numbers in use, less the lowest
  LabelTable sparse_;                // used instead if the numbers are too sparse for a bitmap
};

}  // namespace tcim
