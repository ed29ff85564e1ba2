// Edge lengths, as whole numbers of one decimal unit, so that 0.1 + 0.2 ties with 0.3.
#pragma once

#include <optional>

#include "graph/in_edges.hpp"

namespace tcim {

// Far inside what a double holds, so that any unit is one too.
inline bool is_length(double number) { return number >= 1e-100 && number <= 1e100; }

// The lengths of the input's edges, kept while the graph is built without them.
class RawLengths {
 public:
  // The keys of `raw` are node ids.
  explicit RawLengths(RawGraph& raw);

  // Fills arrays.lengths for the in-edges that `arrays` has. Repeats keep the shortest.
  LengthScale attach(const Labels& labels, const InEdgeRules& rules, GraphArrays& arrays,
                     const Callbacks& callbacks, ProgressTicker& ticker);

 private:
  RawGraph edges_;  // whose values are the lengths
};

}  // namespace tcim
