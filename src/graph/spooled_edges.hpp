// The edges that one rank has read, in memory or in a scratch file, until all nodes have their ids.
#pragma once

#include <optional>
#include <vector>

#include "base/ranked_bits.hpp"
#include "graph/edge_runs.hpp"

namespace tcim {

class SpooledEdges {
 public:
  explicit SpooledEdges(const Scratch& scratch);

  // These three take edges off `raw`, and say how many.
  std::uint64_t spill_if_due(RawGraph& raw);
  std::uint64_t seal_if_spilled(RawGraph& raw) { return has_spilled() ? seal(raw) : 0; }

  // On its first call, takes all edges and appends their nodes to raw.lone_nodes, where they later get their
  // ids.
  std::uint64_t seal(RawGraph& raw);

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
  void scan_and_sample(const Visit& visit_number);

  std::uint64_t most_bytes_;
  std::shared_ptr<ScratchFile> file_;
  bool is_sealed_ = false;
  NodeKey lowest_ = 0;
  std::optional<RankedBits> dense_;  // the numbers in use, less the lowest
  LabelTable sparse_;                // used instead if the numbers are too sparse for a bitmap
};

}  // namespace tcim
