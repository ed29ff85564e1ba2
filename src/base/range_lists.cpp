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

std::vector<IndexRange> ranges_at(std::span<const IndexRange> ranges, IndexRange places) {
  std::vector<IndexRange> found;
  std::uint64_t before = 0;
  for (const IndexRange range : ranges) {
    const IndexRange part = places.overlap({before, before + range.size()});
    if (!part.empty()) found.push_back({range.begin + part.begin - before, range.begin + part.end - before});
    before += range.size();
  }
  return found;
}

}  // namespace tcim
