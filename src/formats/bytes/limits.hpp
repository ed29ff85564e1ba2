// Bounds on input, far above what real files need. docs/input.md states them; the limits on labels and on
// declared nodes are in graph/graph_builder.hpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tcim {

inline constexpr std::size_t kLongestLine = std::size_t{64} << 20;
inline constexpr std::size_t kLongestQuote = std::size_t{1} << 20;  // one that spans lines
inline constexpr std::size_t kMostFields = 65'536;
inline constexpr int kDeepestNesting = 100;  // of XML, GML and JSON
inline constexpr int kMostWrappings = 4;     // compressions and archives around one another

// Unpacked bytes may number kFreeExpansion, and kMostExpansion more for each byte read from the file.
inline constexpr std::uint64_t kFreeExpansion = std::uint64_t{16} << 20;
inline constexpr std::uint64_t kMostExpansion = 500;

}  // namespace tcim
