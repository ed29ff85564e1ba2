// Arithmetic on lists of index ranges, such as the samples that a checkpoint holds and lacks.
#pragma once

#include <span>
#include <vector>

#include "base/index_range.hpp"

namespace tcim {

// The parts of `wanted` that none of `held`, which are sorted by their beginnings, covers.
std::vector<IndexRange> gaps_in(IndexRange wanted, std::span<const IndexRange> held);

std::uint64_t total_size(std::span<const IndexRange> ranges);

}  // namespace tcim
