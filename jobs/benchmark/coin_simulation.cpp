// The baseline for the speed of `tcim evaluate`: the textbook simulation under COICM, which flips a coin for
// every edge from a reached node to one not yet reached. It is given every plain advantage: flat arrays,
// integer thresholds, the same fast generator, and no work in n for each run.
#include <fmt/format.h>

#include <cstdio>
#include <numeric>
#include <string>
#include <vector>

#include "base/progress.hpp"
#include "base/random.hpp"
#include "io/graphs/text_graphs.hpp"
#include "io/nodes/node_file.hpp"

namespace tcim {
namespace {

class CoinSimulation {
 public:
  explicit CoinSimulation(const GraphData& graph)
      : offsets_(graph.nodes() + 1), edges_(graph.edges()), owners_(graph.nodes(), kNeither) {
    for (const NodeId source : graph.sources) ++offsets_[source + 1];
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    std::vector<std::uint64_t> next = offsets_;
    for (NodeId target = 0; target < graph.nodes(); ++target) {
      for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
        const auto threshold = static_cast<std::uint32_t>(graph.probability(target, edge) * 0x1p31);
        edges_[next[graph.sources[edge]]++] = {target, threshold};
      }
    }
  }

  // How many nodes end up ours. Our seeds are first in the queue, so ours are first in every level and win
  // ties.
  std::uint64_t run(std::span<const NodeId> seeds, std::span<const NodeId> rival, std::uint64_t key) {
    for (const NodeId seed : seeds) take(seed, kOurs);
    for (const NodeId seed : rival) take(seed, kRival);
    std::uint64_t flips = 0;
    for (std::size_t head = 0; head < queue_.size(); ++head) {
      const NodeId node = queue_[head];
      for (const Edge edge : std::span(edges_).subspan(offsets_[node], offsets_[node + 1] - offsets_[node])) {
        if (owners_[edge.target] == kNeither && random_at(key, flips++) >> 33 < edge.threshold) {
          take(edge.target, owners_[node]);
        }
      }
    }
    std::uint64_t ours = 0;
    for (const NodeId node : queue_) ours += std::exchange(owners_[node], kNeither) == kOurs ? 1 : 0;
    queue_.clear();
    return ours;
  }

 private:
  enum Owner : std::uint8_t { kNeither, kOurs, kRival };

  struct Edge {
    NodeId target;
    std::uint32_t threshold;  // the probability, in units of 2^-31
  };

  void take(NodeId node, Owner owner) {
    owners_[node] = owner;
    queue_.push_back(node);
  }

  std::vector<std::uint64_t> offsets_;
  std::vector<Edge> edges_;
  std::vector<Owner> owners_;
  std::vector<NodeId> queue_;
};

void measure(const std::vector<std::string>& arguments) {
  ReadOptions reading;
  reading.probability = "weighted-cascade";
  if (arguments.size() == 5) reading.directed = false;
  const Callbacks callbacks;
  GraphBuilder builder(arguments[0], "", reading, callbacks);
  read_text_graph(arguments[0], reading, callbacks, builder);
  const GraphData graph = builder.finish();
  const auto nodes_in = [&](const std::string& file) {
    const Callbacks silent;
    Origin origin{silent, file};
    TextInput input(open_file(file, origin), origin);
    return read_nodes(input, graph, {}).nodes;
  };
  const Buffer<NodeId> seeds = nodes_in(arguments[1]);
  const Buffer<NodeId> rival = nodes_in(arguments[2]);
  const std::uint64_t runs = std::stoull(arguments[3]);

  const Stopwatch clock;
  CoinSimulation simulation(graph);
  std::uint64_t ours = 0;
  for (std::uint64_t run = 0; run < runs; ++run) ours += simulation.run(seeds, rival, mix64(run));
  fmt::print("{{\"runs\": {}, \"spread\": {}, \"seconds\": {}}}\n", runs,
             static_cast<double>(ours) / static_cast<double>(runs), clock.seconds());
}

}  // namespace
}  // namespace tcim

int main(int argc, char** argv) try {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() != 4 && (arguments.size() != 5 || arguments[4] != "--undirected")) {
    std::fputs("usage: tcim_coin_simulation GRAPH SEEDS RIVAL RUNS [--undirected]\n", stderr);
    return 2;
  }
  tcim::measure(arguments);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "tcim_coin_simulation: error: %s\n", error.what());
  return 2;
}
