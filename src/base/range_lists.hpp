// Arithmetic on lists of sample ranges: what stored pieces cover, what is missing, and who draws it.
#pragma once

#include <span>
#include <vector>

#include "base/index_range.hpp"

namespace tcim {

// The parts of `wanted` that none of `held`, which are sorted by their beginnings, covers.
std::vector<IndexRange> gaps_in(IndexRange wanted, std::span<const IndexRange> held);

std::uint64_t total_size(std::span<const IndexRange> ranges);

// The indices that stand at `places` when the ranges are laid end to end.
std::vector<IndexRange> ranges_at(std::span<const IndexRange> ranges, IndexRange places);

}  // namespace tcim
