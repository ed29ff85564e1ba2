#pragma once

#include <algorithm>
#include <cstdint>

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

}  // namespace tcim
