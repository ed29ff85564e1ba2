#pragma once

#include <cstdint>

#include "graph/graph_data.hpp"
#include "tcim/context.hpp"

namespace tcim {

struct GeneratorOptions {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  double exponent = 2.3;
  std::uint64_t seed = 1;
};

void check_generator_options(const GeneratorOptions& options);

// The memory that generate_graph needs.
double generator_bytes(const GeneratorOptions& options);

// A directed Chung-Lu graph under weighted cascade: before the ids are shuffled, node i has the in- and
// out-weight (i + 30)^(-1 / (exponent - 1)). Repeats and self-loops are dropped, so it has a little under
// `edges` edges.
GraphData generate_graph(const GeneratorOptions& options, const Callbacks& callbacks);

}  // namespace tcim
