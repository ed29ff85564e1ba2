// Edge lengths, as whole numbers of one decimal unit, so that 0.1 + 0.2 ties with 0.3.
#pragma once

#include "base/array_stream.hpp"
#include "graph/in_edges.hpp"

namespace tcim {

// The range is far inside that of a double, so that every unit of length is a finite double too.
inline bool is_length(double number) { return number >= 1e-100 && number <= 1e100; }

// The lengths of the input's edges, kept while the graph is built without them.
class RawLengths {
 public:
  // The keys of `raw` are node ids.
  explicit RawLengths(RawGraph& raw);

  // Returns the length of each in-edge of `arrays`. A repeated edge keeps its shortest length.
  Buffer<double> of(const GraphArrays& arrays, const Labels& labels, const InEdgeRules& rules,
                    ProgressTicker& ticker);

 private:
  RawGraph edges_;  // whose values are the lengths
};

// Takes the finest unit in which the longest fits, and then the coarsest that loses nothing more.
std::pair<LengthScale, ArrayStream<std::uint32_t>> in_whole_units(const ArrayStream<double>& lengths,
                                                                  const Callbacks& callbacks);

}  // namespace tcim
