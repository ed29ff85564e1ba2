#pragma once

#include <span>

#include "tcim/graph.hpp"
#include "tcim/options.hpp"

namespace tcim {

/// Whole samples (RR sets), as a matrix of samples by nodes in compressed sparse rows. A node is a place in
/// `Graph::labels`. Copies are cheap, and share the arrays. Later releases may add fields.
struct Samples {
  /// Sample i has the entries from `offsets[i]` to `offsets[i + 1]`.
  std::span<const std::uint64_t> offsets;
  /// Of each entry: a node that may be picked, and would gain by itself.
  std::span<const std::uint32_t> nodes;
  /// Of each entry: what that node alone would add to the own seeds, up to 1.
  std::span<const double> scores;
  std::span<const std::uint32_t> roots;      ///< Of each sample.
  double scale = 0;                          ///< A mean score times this is a gain.
  Effort effort = {};                        ///< Time and memory.
  std::shared_ptr<const void> storage = {};  ///< It keeps the arrays alive.
};

/// Draws samples that no other call uses. Every rank draws them all, so more ranks are no quicker.
TCIM_API Samples sample(const Graph& graph, const SampleOptions& options);

}  // namespace tcim
