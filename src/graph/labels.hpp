// The names of the nodes. Node i has the i-th label in label order, so no input order can matter.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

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

}  // namespace tcim
