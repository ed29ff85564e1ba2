#include "graph/generator.hpp"

#include <algorithm>
#include <numeric>

#include "base/alias_method.hpp"
#include "base/poisson.hpp"
#include "base/portable_math.hpp"
#include "base/progress_ticker.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "cluster/memory_budget.hpp"

namespace tcim {
namespace {

constexpr std::uint64_t kMostEdges = std::uint64_t{1} << 40;

// Shuffled, and scaled to a mean of 1.
Buffer<double> node_weights(const GenerateOptions& options, std::uint64_t key, ProgressTicker& ticker) {
  Buffer<double> weights(options.nodes);
  ticker.repeat(options.nodes, [&](std::uint64_t i) {
    // Relative to the first node, so that no exponent makes them all vanish.
    const std::uint64_t place = random_below(random_at(key, i), i + 1);
    weights[i] = weights[place];
    weights[place] = portable::pow(static_cast<double>(i + 30) / 30, -1 / (options.exponent - 1));
  });
  const double mean =
      std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(options.nodes);
  for (double& weight : weights) weight /= mean;
  return weights;
}

// Draws a node by weight with one look into memory.
class NodeDraw {
 public:
  explicit NodeDraw(const Buffer<double>& weights) : cells_(weights.size()) {
    for (NodeId node = 0; node < cells_.size(); ++node) cells_[node] = {0, node};
    Buffer<double> copy;
    copy.append(weights);
    AliasMethod().pair_up(copy, [&](NodeId node, double chance, NodeId alias) {
      cells_[node] = {static_cast<std::uint32_t>(chance * 0x1p32), alias};
    });
  }

  NodeId draw(std::uint64_t random) const {
    const auto node = static_cast<NodeId>(random_below(random, cells_.size()));
    const Cell cell = cells_[node];
    const NodeId stays = static_cast<std::uint32_t>(mix64(random)) < cell.keep ? ~NodeId{0} : 0;
    return (node & stays) | (cell.alias & ~stays);
  }

 private:
  struct Cell {
    std::uint32_t keep;  // the chance, in units of 2^-32, of the cell's own node
    NodeId alias;
  };
  Buffer<Cell> cells_;
};

}  // namespace

void check_generating(const Call& call, const GenerateOptions& options) {
  if (options.nodes < 2 || options.nodes > kMostNodes)
    refuse("<<nodes={}>> is out of range; give 2 to {}", options.nodes, kMostNodes);
  const std::uint64_t most_edges = std::min(kMostEdges, options.nodes * (options.nodes - 1));
  if (options.edges < 1 || options.edges > most_edges) {
    refuse("<<edges={}>> is out of range for {}; give 1 to {}", options.edges, counted(options.nodes, "node"),
           most_edges);
  }
  if (!(options.exponent > 1))
    refuse("<<exponent={}>> is out of range; give a number above 1, such as 2.3", options.exponent);
  const double bytes = 4 * static_cast<double>(options.edges) + 32 * static_cast<double>(options.nodes);
  const Remedy remedy(call, "ask for fewer nodes or edges");
  MemoryBudget(call).require(call.cluster.is_root() ? bytes : 0, "the graph");
}

GraphData generate_graph(const GenerateOptions& options, const Callbacks& callbacks) {
  const std::uint64_t key = stream_key(options.seed, 0, Stream::Generate);
  const std::uint64_t degree_key = random_at(key, 1);
  const std::uint64_t source_key = random_at(key, 2);
  ProgressTicker ticker(callbacks, "generating", options.edges);
  const Buffer<double> weights = node_weights(options, random_at(key, 0), ticker);
  const NodeDraw table(weights);

  GraphArrays arrays;
  arrays.offsets.resize(options.nodes + 1);
  const double mean_degree = static_cast<double>(options.edges) / static_cast<double>(options.nodes);
  ticker.repeat(options.nodes, [&](std::uint64_t node) {
    arrays.offsets[node + 1] =
        arrays.offsets[node] + draw_poisson(mean_degree * weights[node], random_at(degree_key, node));
  });
  // All sources in one loop, so that its cache misses overlap.
  arrays.sources.resize(arrays.offsets[options.nodes]);
  ticker.repeat(arrays.sources.size(),
                [&](std::uint64_t edge) { arrays.sources[edge] = table.draw(random_at(source_key, edge)); });

  NodeId* kept = arrays.sources.begin();
  NodeId* first = kept;
  for (NodeId node = 0; node < options.nodes; ++node) {
    NodeId* const last = arrays.sources.begin() + arrays.offsets[node + 1];
    std::sort(first, last);
    ticker.advance(last - first);
    for (NodeId previous = node; first != last; ++first) {
      if (*first != node && *first != previous) *kept++ = previous = *first;
    }
    arrays.offsets[node + 1] = kept - arrays.sources.begin();
  }
  arrays.sources.resize(kept - arrays.sources.begin());
  GraphData graph = GraphData::holding(std::move(arrays));
  graph.report.format = "generated";
  graph.report.probability_rule = "weighted-cascade";
  return graph;
}

}  // namespace tcim
