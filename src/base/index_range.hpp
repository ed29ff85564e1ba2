#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace tcim {

// The indices from `begin` up to, but not including, `end`.
struct IndexRange {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;

  std::uint64_t size() const { return end - begin; }
  bool empty() const { return begin == end; }
  bool operator==(const IndexRange&) const = default;

  // One of `parts` consecutive, nearly equal parts.
  IndexRange part(std::uint64_t index, std::uint64_t parts) const {
    const auto cut = [&](std::uint64_t i) {
      return begin + static_cast<std::uint64_t>(static_cast<__uint128_t>(size()) * i / parts);
    };
    return {cut(index), cut(index + 1)};
  }

  IndexRange overlap(IndexRange other) const {
    const std::uint64_t first = std::max(begin, other.begin);
    return {first, std::max(first, std::min(end, other.end))};
  }
};

// The parts of `wanted` that none of `held`, which are sorted by their beginnings, covers.
inline std::vector<IndexRange> gaps_in(IndexRange wanted, std::span<const IndexRange> held) {
  std::vector<IndexRange> gaps;
  for (const IndexRange range : held) {
    const IndexRange part = wanted.overlap(range);
    if (part.empty()) continue;
    if (part.begin > wanted.begin) gaps.push_back({wanted.begin, part.begin});
    wanted.begin = part.end;
  }
  if (!wanted.empty()) gaps.push_back(wanted);
  return gaps;
}

inline std::uint64_t total_size(std::span<const IndexRange> ranges) {
  std::uint64_t size = 0;
  for (const IndexRange range : ranges) size += range.size();
  return size;
}

}  // namespace tcim
