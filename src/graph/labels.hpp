// The names of the nodes. Node i has the i-th label in label order, so no input order can matter.
#pragma once

#include <optional>
#include <vector>

#include "base/buffer.hpp"

namespace tcim {

using NodeId = std::uint32_t;

// The top bit of a node id is spare; samples use it.
inline constexpr std::uint64_t kMostNodes = (std::uint64_t{1} << 31) - 1;

// Digits alone, of any length.
bool is_whole_number(std::string_view label);

// Label order: by bytes, but by value first where all labels of the graph are whole numbers.
bool label_before(std::string_view left, std::string_view right, bool all_numbers);

// A view. Labels that are the consecutive numbers from `first`, without leading zeros, are never stored as
// text: so one graph has one form, and the largest graphs pay nothing for labels.
struct Labels {
  NodeId count = 0;
  std::uint64_t first = 0;                 // when consecutive
  bool all_numbers = true;                 // whether every label is a whole number
  std::span<const std::uint64_t> offsets;  // count + 1 places in `text`; empty when consecutive
  std::span<const char> text;

  bool consecutive() const { return offsets.empty(); }
  std::string operator[](NodeId node) const;
  std::vector<std::string> of(std::span<const NodeId> nodes) const;
  std::optional<NodeId> find(std::string_view label) const;
};

// Numbers distinct texts from 0, in the order in which they first come. Holds fewer than 2^31.
class LabelTable {
 public:
  LabelTable();

  std::uint32_t intern(std::string_view label);
  std::optional<std::uint32_t> find(std::string_view label) const;

  std::uint32_t size() const { return static_cast<std::uint32_t>(offsets_.size() - 1); }
  std::string_view operator[](std::uint32_t index) const {
    return {text_.data() + offsets_[index], text_.data() + offsets_[index + 1]};
  }

 private:
  struct Slot {
    std::uint32_t hash;
    std::uint32_t occupant;  // the index plus one; 0 in a free slot
  };

  // The slot that holds `label`, or the free one where it belongs.
  std::size_t place_of(std::string_view label, std::uint32_t hash) const;
  void grow();

  Buffer<Slot> slots_;
  Buffer<std::uint64_t> offsets_;
  Buffer<char> text_;
};

// The text without case, spaces, accents, full-width forms and a final period.
std::string folded(std::string_view label);

// Two nodes whose labels a person would take for one, such as "Ann Lee" and "ann  lee.". Labels are never
// merged, so this is for a warning. Graphs too large to have been typed are not searched.
std::optional<std::pair<NodeId, NodeId>> find_look_alikes(const Labels& labels, ProgressTicker& ticker);

// The first node whose label a person would take for this one.
std::optional<NodeId> find_look_alike(const Labels& labels, std::string_view label);

}  // namespace tcim
