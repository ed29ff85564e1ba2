#include "base/range_lists.hpp"

namespace tcim {

std::vector<IndexRange> gaps_in(IndexRange wanted, std::span<const IndexRange> held) {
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

std::uint64_t total_size(std::span<const IndexRange> ranges) {
  std::uint64_t size = 0;
  for (const IndexRange range : ranges) size += range.size();
  return size;
}

}  // namespace tcim
