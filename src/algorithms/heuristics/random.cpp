// Ranks by a hash of the label and the random seed, so a node keeps its place when the graph changes.
#include "algorithms/heuristics/heuristic.hpp"

namespace tcim {
namespace {

NodeScores hashes_of_labels(const Problem& problem) {
  NodeScores hashes(problem.graph.nodes());
  for (NodeId node = 0; node < hashes.size(); ++node) {
    hashes[node] = stream_key(problem.method.seed, 0, Stream::Shuffle);
    for (const unsigned char byte : problem.graph.labels[node]) hashes[node] = random_at(hashes[node], byte);
  }
  return hashes;
}

}  // namespace

extern const Heuristic kAtRandom{hashes_of_labels};

}  // namespace tcim
