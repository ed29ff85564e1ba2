#include "base/text.hpp"
#include "base/variates.hpp"
#include "graph/graph_streams.hpp"

namespace tcim {
namespace {

constexpr std::uint64_t kMostEdges = std::uint64_t{1} << 40;
constexpr std::uint64_t kPartSize = 1 << 15;  // in nodes and edges; each thread holds several parts

// Returns the nodes' power-law weights, shuffled and scaled to a mean of 1.
Buffer<double> node_weights(const GenerateOptions& options, std::uint64_t key, ProgressTicker& ticker) {
  Buffer<double> weights(options.nodes);
  for_each_part({0, options.nodes}, ProgressTicker::kStride, [&](IndexRange part) {
    ProgressTicker(ticker).work(part.size());
    // Weights are relative to the first node's, so that no exponent makes them all underflow.
    for (std::uint64_t i = part.begin; i < part.end; ++i)
      weights[i] = portable::pow(static_cast<double>(i + 30) / 30, -1 / (options.exponent - 1));
  });
  ticker.repeat(options.nodes, [&](std::uint64_t i) {
    std::swap(weights[i], weights[random_below(random_at(key, i), i + 1)]);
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

// The in-edges of consecutive nodes.
struct GraphPart {
  Buffer<std::uint64_t> ends;  // of each node's sources
  Buffer<NodeId> sources;

  // `offsets` has the places of these nodes' edges among all that are drawn, and the end of the last.
  void draw(const NodeDraw& table, std::uint64_t key, NodeId first_node,
            std::span<const std::uint64_t> offsets) {
    constexpr std::size_t kLookAhead = 24;
    // All sources in one loop, so that its cache misses overlap.
    sources.resize(offsets.back() - offsets[0]);
    for (std::uint64_t edge = offsets[0]; NodeId & source : sources) {
      table.prefetch(random_at(key, edge + kLookAhead));
      source = table.draw(random_at(key, edge++));
    }
    ends.resize(offsets.size() - 1);
    NodeId* kept = sources.begin();
    NodeId* first = kept;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const auto node = static_cast<NodeId>(first_node + i);
      NodeId* const last = sources.begin() + (offsets[i + 1] - offsets[0]);
      std::sort(first, last);
      for (NodeId previous = node; first != last; ++first) {
        if (*first != node && *first != previous) *kept++ = previous = *first;
      }
      ends[i] = kept - sources.begin();
    }
    sources.resize(kept - sources.begin());
  }
};

// Each node draws a Poisson in-degree, and then its sources by weight. Calls take(part) for each part in
// order.
template <class Take>
void generate_in_parts(const GenerateOptions& options, const Callbacks& callbacks, const Take& take) {
  const std::uint64_t key = stream_key(options.seed, 0, Stream::Generate);
  ProgressTicker ticker(callbacks, "generating", options.edges);
  const Buffer<double> weights = node_weights(options, random_at(key, 0), ticker);
  const NodeDraw table(weights);
  const double mean_degree = static_cast<double>(options.edges) / static_cast<double>(options.nodes);
  Buffer<std::uint64_t> offsets(options.nodes + 1);
  for_each_part({0, options.nodes}, ProgressTicker::kStride, [&](IndexRange part) {
    ProgressTicker(ticker).work(part.size());
    for (std::uint64_t node = part.begin; node < part.end; ++node)
      offsets[node + 1] = draw_poisson(mean_degree * weights[node], random_at(random_at(key, 1), node));
  });
  std::vector<NodeId> cuts{0};
  for (NodeId node = 1; node <= options.nodes; ++node) {
    offsets[node] += offsets[node - 1];
    if (node == options.nodes || offsets[node] - offsets[cuts.back()] + node - cuts.back() >= kPartSize)
      cuts.push_back(node);
  }
  const auto make = [&](std::size_t i, GraphPart& part) {
    part.draw(table, random_at(key, 2), cuts[i],
              std::span(offsets).subspan(cuts[i], cuts[i + 1] - cuts[i] + 1));
  };
  make_and_take<GraphPart>(cuts.size() - 1, make, [&](const GraphPart& part) {
    take(part);
    ticker.advance(part.sources.size());
  });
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
  generate_in_parts(options, callbacks, [&](const GraphPart& part) {
    for (const std::uint64_t end : part.ends) arrays.offsets.push_back(arrays.sources.size() + end);
    arrays.sources.append(part.sources);
  });
  return as_generated(GraphData::holding(std::move(arrays)));
}

GraphStreams generate_graph(const GenerateOptions& options, const Callbacks& callbacks,
                            const Scratch& scratch) {
  GraphSpool spool(scratch);
  generate_in_parts(options, callbacks, [&](const GraphPart& part) {
    spool.add_ends(part.ends, spool.sources.size());
    spool.sources.append(part.sources);
  });
  GraphData header;
  header.labels.count = static_cast<NodeId>(options.nodes);
  return spool.finish(as_generated(header));
}

}  // namespace tcim
