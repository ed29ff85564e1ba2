#pragma once

#include <span>

#include "formats/tables/row_reader.hpp"

namespace tcim {

// A header is looked for this far down, below a title.
inline constexpr std::size_t kMostTitleRows = 10;

// The one of kSeparators that makes an edge list of these rows.
char detect_separator(std::span<const Row> rows);

}  // namespace tcim
