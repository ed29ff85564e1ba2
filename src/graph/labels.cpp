#include "graph/labels.hpp"

#include <algorithm>

#include "base/memory_ceiling.hpp"
#include "base/numbers.hpp"

namespace tcim {

bool is_whole_number(std::string_view label) {
  return !label.empty() && std::ranges::all_of(label, [](char c) { return c >= '0' && c <= '9'; });
}

bool label_before(std::string_view left, std::string_view right, bool all_numbers) {
  if (all_numbers) {
    const std::string_view a = left.substr(std::min(left.find_first_not_of('0'), left.size()));
    const std::string_view b = right.substr(std::min(right.find_first_not_of('0'), right.size()));
    if (a.size() != b.size()) return a.size() < b.size();
    if (a != b) return a < b;
  }
  return left < right;
}

std::string Labels::operator[](NodeId node) const {
  if (consecutive()) return std::to_string(first + node);
  return {text.data() + offsets[node], text.data() + offsets[node + 1]};
}

std::vector<std::string> Labels::of(std::span<const NodeId> nodes) const {
  // A short label lies within its string, and a longer one has a block of the heap besides.
  const std::size_t mean_bytes = text.size() / std::max<NodeId>(count, 1);
  MemoryCeiling::make_room(nodes.size() * (sizeof(std::string) + (mean_bytes > 12 ? mean_bytes + 16 : 0)));
  std::vector<std::string> labels;
  labels.reserve(nodes.size());
  for (const NodeId node : nodes) labels.push_back((*this)[node]);
  return labels;
}

std::optional<NodeId> Labels::find(std::string_view label) const {
  if (all_numbers && !is_whole_number(label)) return std::nullopt;
  if (consecutive()) {
    const std::optional<std::uint64_t> number = parse_plain_whole(label);
    const bool is_node = number && *number >= first && *number - first < count;
    return is_node ? std::optional(static_cast<NodeId>(*number - first)) : std::nullopt;
  }
  NodeId low = 0;
  for (NodeId high = count; low < high;) {
    const NodeId middle = low + (high - low) / 2;
    if (label_before((*this)[middle], label, all_numbers)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low < count && (*this)[low] == label) return low;
  return std::nullopt;
}

}  // namespace tcim
