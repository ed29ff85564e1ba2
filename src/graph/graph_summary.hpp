#pragma once

#include "graph/graph_streams.hpp"

namespace tcim {

// The statistics that `tcim info` reports.
struct GraphSummary {
  struct Degrees {
    std::uint32_t least;
    std::uint32_t median;
    std::uint32_t most;
    NodeId busiest;  // the first node with the most
  };

  explicit GraphSummary(const GraphStreams& graph);

  Degrees in{};
  Degrees out{};
  std::uint64_t isolated_nodes = 0;
  // These are 0 for a graph without edges.
  double least_probability = 0;
  double mean_probability = 0;
  double most_probability = 0;
};

}  // namespace tcim
