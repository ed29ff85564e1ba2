// Where a rank's samples outweigh a vector of n counts, each rank fills such a vector and they are summed.
// Otherwise the samples' nodes go to the ranks that keep their counts. So a rank's cost is bounded by its own
// samples and n / P, and falls as ranks are added.
#include "base/shared_sums.hpp"
#include "sampling/sample_pool.hpp"

namespace tcim {
namespace {

constexpr std::uint32_t kSaturated = ~std::uint32_t{0};

// Routing sends a message to each rank, and a message takes about as long as this many bytes.
constexpr double kMessageBytes = 4096;

double vector_bytes(const Problem& problem) { return 4.0 * problem.graph.nodes(); }

bool routing_is_cheaper(const Problem& problem, double pool_bytes) {
  const int ranks = problem.call.cluster.ranks();
  // The machines of a partitioned graph may have no room for a whole vector.
  return ranks > 1 &&
         (problem.graph.partitioning || pool_bytes + kMessageBytes * ranks < vector_bytes(problem) / 2);
}

std::size_t own_nodes(const Problem& problem) {
  const Cluster& cluster = problem.call.cluster;
  return (std::size_t{problem.graph.nodes()} + cluster.ranks() - 1 - cluster.rank()) / cluster.ranks();
}

// Adds 1 at each of `size` places.
template <class PlaceAt>
void count_at(std::span<std::uint32_t> counts, std::size_t size, const PlaceAt& place_at) {
  const auto count = [counts](NodeId place) { counts[place] += counts[place] != kSaturated ? 1 : 0; };
  constexpr std::size_t kLookAhead = 48;
  std::size_t i = 0;
  // Only a vector that is out of cache gains from looking ahead.
  for (; i + kLookAhead < size && counts.size() > (1U << 17); ++i) {
    __builtin_prefetch(&counts[place_at(i + kLookAhead)], 1);
    count(place_at(i));
  }
  for (; i < size; ++i) count(place_at(i));
}

// Rounds up to steps of 2^shift. A saturated count may stand for all the `samples` that were counted.
void coarsen(std::span<std::uint32_t> counts, int shift, std::uint64_t samples) {
  if (shift == 0) return;
  for (std::uint32_t& count : counts) {
    const std::uint64_t most = count == kSaturated ? samples : count;
    count = static_cast<std::uint32_t>((most + (std::uint64_t{1} << shift) - 1) >> shift);
  }
}

// Calls count(size, node_at) for the lists of nodes in a block. The mark that stands for a tie gives `nodes`.
template <class Count>
void for_each_list(const SampleBlock& block, NodeId nodes, const Count& count) {
  count(block.nodes.size(),
        [&block, nodes](std::size_t i) { return word::node_or_none(block.nodes[i], nodes); });
  block.for_each_tie([&](std::span<const NodeId> members, const Tie&) {
    count(members.size(), [members](std::size_t i) { return members[i]; });
  });
}

// Few samples on a large graph seldom meet at a node, so all threads count into one vector.
Buffer<std::uint32_t> count_in_one_vector(const Problem& problem, const SamplePool& pool) {
  constexpr std::size_t kSlotsForHubs = 1024;
  constexpr std::size_t kLookAhead = 32;
  const NodeId nodes = problem.graph.nodes();
  Buffer<std::uint32_t> counts(nodes + std::size_t{1});
  SharedSums<std::uint32_t> shared(counts, thread_count(), kSlotsForHubs);
  problem.call.for_each(pool.blocks().size(), thread_count(), [&](std::size_t block, unsigned thread) {
    const auto add = shared.adder(thread);
    for_each_list(pool.blocks()[block], nodes, [&](std::size_t size, const auto& node_at) {
      for (std::size_t i = 0; i < size; ++i) {
        __builtin_prefetch(&counts[node_at(std::min(i + kLookAhead, size - 1))], 1);
        add(node_at(i), 1);
      }
    });
    add.flush();
  });
  return counts;
}

// Each thread counts into a vector of its own, and the vectors are then summed in parts.
Buffer<std::uint32_t> count_in_own_vectors(const Problem& problem, const SamplePool& pool, unsigned threads) {
  const NodeId nodes = problem.graph.nodes();
  PerThread<Buffer<std::uint32_t>> vectors(threads,
                                           [&] { return Buffer<std::uint32_t>(nodes + std::size_t{1}); });
  problem.call.for_each(pool.blocks().size(), threads, [&](std::size_t block, unsigned thread) {
    for_each_list(pool.blocks()[block], nodes,
                  [&](std::size_t size, const auto& node_at) { count_at(vectors[thread], size, node_at); });
  });
  Buffer<std::uint32_t> counts = std::move(vectors[0]);
  const std::vector<Buffer<std::uint32_t>*> made = vectors.made();
  const std::size_t parts = made.size() > 1 ? nodes / (1U << 17) + 1 : 0;
  parallel_for(parts, threads, [&](std::size_t number, unsigned) {
    const IndexRange part = IndexRange{0, nodes}.part(number, parts);
    for (const Buffer<std::uint32_t>* more : std::span(made).subspan(1)) {
      with_simd([sums = counts.data(), added = more->data(), part] {
        for (std::size_t i = part.begin; i < part.end; ++i)
          sums[i] += std::min(added[i], kSaturated - sums[i]);
      });
    }
  });
  return counts;
}

// A vector for each thread is quicker while all together are no larger than the samples. Atomic additions
// take so much longer that a few such vectors still beat any number of threads that share one.
Buffer<std::uint32_t> count_own_samples(const Problem& problem, const SamplePool& pool) {
  constexpr unsigned kEnoughVectors = 8;
  const double worthwhile = 1 + static_cast<double>(pool.bytes()) / vector_bytes(problem);
  const auto vectors = static_cast<unsigned>(
      std::min<double>(worthwhile, problem.memory.threads_that_fit(2 * vector_bytes(problem))));
  const bool shares = vectors < std::min(thread_count(), kEnoughVectors) && pool.held() < kSaturated;
  Buffer<std::uint32_t> counts =
      shares ? count_in_one_vector(problem, pool) : count_in_own_vectors(problem, pool, vectors);
  counts.resize(problem.graph.nodes());
  const std::span<const std::uint64_t> lone = pool.lone();
  for (std::size_t node = 0; node < lone.size(); ++node)
    counts[node] = static_cast<std::uint32_t>(std::min<std::uint64_t>(counts[node] + lone[node], kSaturated));
  return counts;
}

Buffer<std::uint32_t> sum_vectors(const Problem& problem, const SamplePool& pool, int shift) {
  Buffer<std::uint32_t> counts = count_own_samples(problem, pool);
  coarsen(counts, shift, pool.held());
  Cluster& cluster = problem.call.cluster;
  cluster.sum(counts);
  if (cluster.ranks() == 1) return counts;
  const std::size_t size = own_nodes(problem);
  for (std::size_t i = 0; i < size; ++i) counts[i] = counts[i * cluster.ranks() + cluster.rank()];
  counts.resize(size);
  counts.shrink_to_fit();
  return counts;
}

Buffer<std::uint32_t> route_nodes(const Problem& problem, const SamplePool& pool, int shift) {
  Buffer<NodeId> nodes;
  nodes.reserve(pool.bytes() / sizeof(NodeId));
  for (const SampleBlock& block : pool.blocks()) {
    problem.call.stop_if_asked();
    block.for_each_plain_node([&](NodeId node, bool) { nodes.push_back(node); });
    block.for_each_tie([&](std::span<const NodeId> members, const Tie&) { nodes.append(members); });
  }
  Buffer<std::uint32_t> counts(own_nodes(problem));
  problem.call.cluster.route(nodes, [&](std::span<const std::uint32_t> places) {
    count_at(counts, places.size(), [places](std::size_t i) { return places[i]; });
  });
  coarsen(counts, shift, pool.size());
  return counts;
}

}  // namespace

NodeCounts SamplePool::count_nodes(const Problem& problem, const CountingOptions& options) const {
  const auto shift = static_cast<int>(std::bit_width(size_ >> options.bits));
  const auto largest_share = static_cast<double>(problem.call.cluster.max_of(bytes()));
  // A rank that has counts of its own has room for a whole vector.
  const bool routed = options.routed.value_or(routing_is_cheaper(problem, largest_share)) &&
                      !problem.call.cluster.any(lone_ != nullptr);
  return {(routed ? route_nodes : sum_vectors)(problem, *this, shift), shift};
}

double NodeCounts::bytes_needed(const Problem& problem, double pool_bytes) {
  if (!routing_is_cheaper(problem, pool_bytes)) return vector_bytes(problem);
  return vector_bytes(problem) / problem.call.cluster.ranks() + pool_bytes;
}

}  // namespace tcim
