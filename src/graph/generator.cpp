#include "base/text.hpp"
#include "base/variates.hpp"
#include "graph/graph_streams.hpp"

namespace tcim {
namespace {

constexpr std::uint64_t kMostEdges = std::uint64_t{1} << 40;

// Returns the nodes' power-law weights, shuffled and scaled to a mean of 1.
Buffer<double> node_weights(const GenerateOptions& options, std::uint64_t key, ProgressTicker& ticker) {
  Buffer<double> weights(options.nodes);
  ticker.repeat(options.nodes, [&](std::uint64_t i) {
    // Weights are relative to the first node's, so that no exponent makes them all underflow.
    const std::uint64_t place = random_below(random_at(key, i), i + 1);
    weights[i] = weights[place];
    weights[place] = portable::pow(static_cast<double>(i + 30) / 30, -1 / (options.exponent - 1));
  });
  const double mean =
      std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(options.nodes);
  for (double& weight : weights) weight /= mean;
  return weights;
}

// An alias table that draws a node by weight with one memory access.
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

  void prefetch(std::uint64_t random) const {
    __builtin_prefetch(&cells_[random_below(random, cells_.size())]);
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

// Generates the in-edges of consecutive nodes in batches. Each node draws a Poisson in-degree, and then its
// sources by weight. Calls take(ends, sources), where `ends` holds the end of each node's part of `sources`.
template <class Take>
void generate_in_parts(const GenerateOptions& options, const Callbacks& callbacks, const Take& take) {
  constexpr std::size_t kPartSize = 1 << 18;
  constexpr std::size_t kLookAhead = 24;
  const std::uint64_t key = stream_key(options.seed, 0, Stream::Generate);
  const std::uint64_t degree_key = random_at(key, 1);
  const std::uint64_t source_key = random_at(key, 2);
  ProgressTicker ticker(callbacks, "generating", options.edges);
  const Buffer<double> weights = node_weights(options, random_at(key, 0), ticker);
  const NodeDraw table(weights);
  const double mean_degree = static_cast<double>(options.edges) / static_cast<double>(options.nodes);
  Buffer<std::uint64_t> ends;
  Buffer<NodeId> sources;
  for (std::uint64_t first_node = 0, drawn = 0; first_node < options.nodes; first_node += ends.size()) {
    ends.clear();
    std::uint64_t size = 0;
    for (std::uint64_t node = first_node; node < options.nodes && size + ends.size() < kPartSize; ++node)
      ends.push_back(size += draw_poisson(mean_degree * weights[node], random_at(degree_key, node)));
    // All sources in one loop, so that its cache misses overlap.
    sources.resize(size);
    ticker.repeat(size, [&](std::uint64_t edge) {
      table.prefetch(random_at(source_key, drawn + edge + kLookAhead));
      sources[edge] = table.draw(random_at(source_key, drawn + edge));
    });
    drawn += size;

    NodeId* kept = sources.begin();
    NodeId* first = kept;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const auto node = static_cast<NodeId>(first_node + i);
      NodeId* const last = sources.begin() + ends[i];
      std::sort(first, last);
      ticker.advance(last - first);
      for (NodeId previous = node; first != last; ++first) {
        if (*first != node && *first != previous) *kept++ = previous = *first;
      }
      ends[i] = kept - sources.begin();
    }
    take(ends, std::span<const NodeId>(sources.begin(), kept));
  }
}

GraphData as_generated(GraphData graph) {
  graph.report.format = "generated";
  graph.report.probability_rule = "weighted-cascade";
  return graph;
}

}  // namespace

void check_generating(const Call& call, const GenerateOptions& options, bool is_held) {
  if (options.nodes < 2 || options.nodes > kMostNodes)
    refuse("<<nodes={}>> is out of range; give 2 to {}", options.nodes, kMostNodes);
  const std::uint64_t most_edges = std::min(kMostEdges, options.nodes * (options.nodes - 1));
  if (options.edges < 1 || options.edges > most_edges) {
    refuse("<<edges={}>> is out of range for {}; give 1 to {}", options.edges, counted(options.nodes, "node"),
           most_edges);
  }
  if (!(options.exponent > 1))
    refuse("<<exponent={}>> is out of range; give a number above 1, such as 2.3", options.exponent);
  const double bytes =
      (is_held ? 4 : 0) * static_cast<double>(options.edges) + 32 * static_cast<double>(options.nodes);
  const MemoryAdvice advice(call, is_held ? "ask for fewer nodes or edges" : "ask for fewer nodes");
  MemoryBudget(call).require(call.cluster.is_root() ? bytes : 0, "the graph");
}

GraphData generate_graph(const GenerateOptions& options, const Callbacks& callbacks) {
  GraphArrays arrays;
  arrays.offsets.push_back(0);
  generate_in_parts(options, callbacks,
                    [&](std::span<const std::uint64_t> ends, std::span<const NodeId> sources) {
                      for (const std::uint64_t end : ends)
                        arrays.offsets.push_back(arrays.sources.size() + end);
                      arrays.sources.append(sources);
                    });
  return as_generated(GraphData::holding(std::move(arrays)));
}

GraphStreams generate_graph(const GenerateOptions& options, const Callbacks& callbacks,
                            const Scratch& scratch) {
  GraphSpool spool(scratch);
  generate_in_parts(options, callbacks,
                    [&](std::span<const std::uint64_t> ends, std::span<const NodeId> sources) {
                      spool.add_ends(ends, spool.sources.size());
                      spool.sources.append(sources);
                    });
  GraphData header;
  header.labels.count = static_cast<NodeId>(options.nodes);
  return spool.finish(as_generated(header));
}

}  // namespace tcim
