// A heuristic ranks the nodes without any sample, and the best that fit become the seeds. Each is one file of
// this folder.
#pragma once

#include "problem/problem.hpp"

namespace tcim {

// A whole number for each node. The higher comes first, and equal ones come in label order.
using NodeScores = Buffer<std::uint64_t>;

// All ranks make each call together, and get the same scores.
struct Heuristic {
  NodeScores (*score)(const Problem& problem);
  // Lowers the scores once `seed` is picked. It may be null.
  void (*discount)(const Problem& problem, NodeId seed, NodeScores& scores) = nullptr;
};

// Returns null for an algorithm that is no heuristic.
const Heuristic* find_heuristic(Algorithm algorithm);

// Goes down the ranking, and passes over the nodes that may not be picked or no longer fit.
std::vector<NodeId> pick_by_heuristic(const Problem& problem, const Heuristic& heuristic);

// Calls add(node, sums) once for each node, on a rank that holds its in-edges; `node` counts among the held
// ones. Returns the total of all that was added to `sums`, which has an entry for each node of the graph.
NodeScores sum_over_in_edges(const Problem& problem,
                             const std::function<void(NodeId node, std::uint64_t* sums)>& add);

NodeScores out_degrees(const Problem& problem);

}  // namespace tcim
