#include "graph/shared_graph.hpp"

#include "base/text.hpp"

namespace tcim {
namespace {

// The rest of a machine's memory is for samples.
constexpr double kMostReplicatedShare = 0.75;

template <class T>
std::span<T> carve(std::span<std::byte>& rest, std::uint64_t first, std::size_t count,
                   ArrayWindow<T>& window) {
  window = {{reinterpret_cast<T*>(rest.data()), count}, first};
  rest = rest.subspan(window.array.size_bytes());
  return window.array;
}

bool should_partition(const Call& call, Placement placement, const GraphShape& shape) {
  if (placement != Placement::Auto || call.cluster.machines() == 1)
    return placement == Placement::Partitioned;
  const std::uint64_t spare =
      call.cluster.min_of(MemoryBudget(call).own_spare() * call.cluster.machine_ranks());
  if (static_cast<double>(shape.bytes()) <= kMostReplicatedShare * static_cast<double>(spare)) return false;
  call.note(
      fmt::format("the graph takes {} and a machine has {} to spare, so each of the {} holds a part, as with "
                  "<<placement=partitioned>>",
                  in_bytes(static_cast<double>(shape.bytes())), in_bytes(static_cast<double>(spare)),
                  counted(call.cluster.machines(), "machine")));
  return true;
}

// Broadcasts rank 0's array in pieces, of which each machine keeps those that fall into its window.
template <class T>
void scatter(Cluster& cluster, std::span<const T> roots, const ArrayWindow<T>& window) {
  const std::uint64_t size = cluster.max_of(roots.size());
  std::vector<T> piece;
  for (std::uint64_t first = 0; first < size; first += piece.size()) {
    piece.resize(std::min(size - first, ArrayStream<T>::kPiece));
    if (cluster.is_root()) std::copy_n(&roots[first], piece.size(), piece.begin());
    cluster.broadcast_bytes(std::as_writable_bytes(std::span(piece)));
    if (cluster.machine_rank() == 0) window.take(first, piece);
  }
}

// Copies rank 0's graph into each machine's shared memory. On the other ranks, `graph` is empty.
GraphData shared_by(const Call& call, const GraphData& graph, const GraphShape& shape,
                    const MachinePart& part) {
  SharedGraph shared(call, shape, part);
  const auto share = [&](auto roots, const auto& window) {
    part.partitioning ? scatter(call.cluster, roots, window) : window.take(0, roots);
  };
  share(graph.offsets, shared.offsets);
  share(graph.sources, shared.sources);
  share(graph.probabilities, shared.probabilities);
  share(graph.lengths, shared.lengths);
  share(graph.labels.offsets, shared.label_offsets);
  share(graph.labels.text, shared.label_text);
  const bool has_filled = part.partitioning ? call.cluster.machine_rank() == 0 : call.cluster.is_root();
  const std::span<std::byte> filled = shared.memory->bytes().first(has_filled ? part.bytes(shape) : 0);
  shared.memory->publish(filled);
  if (!part.partitioning) shared.memory->publish_across(filled);
  GraphData result = shared.finish();
  result.report = graph.report;
  return result;
}

}  // namespace

MachinePart plan_machine_part(const Call& call, Placement placement, const GraphShape& shape,
                              const ArrayStream<std::uint64_t>& offsets, bool needs_labels) {
  if (!should_partition(call, placement, shape)) return {{0, shape.nodes}, {0, shape.edges}};
  Cluster& cluster = call.cluster;
  std::vector<std::uint64_t> nodes{0};
  std::vector<std::uint64_t> edges{0};
  cluster.on_root([&] {
    for (int machine = 1; machine < cluster.machines(); ++machine) {
      // Offsets from a file have not been checked yet, and must do no harm meanwhile.
      const std::uint64_t wanted = IndexRange{0, shape.edges}.part(machine, cluster.machines()).begin;
      nodes.push_back(std::clamp(offsets.lower_bound(wanted), nodes.back(), shape.nodes));
      edges.push_back(std::clamp(offsets[nodes.back()], edges.back(), shape.edges));
    }
    nodes.push_back(shape.nodes);
    edges.push_back(shape.edges);
  });
  cluster.broadcast(nodes);
  cluster.broadcast(edges);
  const int own = cluster.machine();
  MachinePart part{{nodes[own], nodes[own + 1]}, {edges[own], edges[own + 1]}, needs_labels};
  part.partitioning =
      std::make_shared<Partitioning>(Partitioning{nodes, shape.edges, cluster.max_of(part.bytes(shape))});
  return part;
}

SharedGraph::SharedGraph(const Call& call, const GraphShape& shape, const MachinePart& part)
    : memory(std::make_shared<MachineMemory>(call, part.bytes(shape),
                                             part.partitioning ? "its part of the graph" : "the graph")) {
  const bool has_labels = part.labels && !shape.consecutive_labels;
  const IndexRange edges = part.edges;
  // Widest elements first, so that every array is aligned.
  std::span<std::byte> rest = memory->bytes();
  graph_.offsets = carve(rest, part.nodes.begin, part.nodes.size() + 1, offsets);
  graph_.labels.offsets = carve(rest, 0, has_labels ? shape.nodes + 1 : 0, label_offsets);
  graph_.sources = carve(rest, edges.begin, edges.size(), sources);
  graph_.probabilities =
      carve(rest, edges.begin, shape.kind == ProbabilityKind::PerEdge ? edges.size() : 0, probabilities);
  graph_.lengths = carve(rest, edges.begin, shape.lengths.exists() ? edges.size() : 0, lengths);
  graph_.labels.text = carve(rest, 0, has_labels ? shape.label_bytes : 0, label_text);
  graph_.length_scale = shape.lengths;
  graph_.labels.count = static_cast<NodeId>(shape.nodes);
  graph_.labels.first = shape.first_label;
  graph_.labels.all_numbers = shape.all_numbers;
  graph_.kind = shape.kind;
  graph_.constant_probability = shape.constant_probability;
  graph_.partitioning = part.partitioning;
  graph_.first_held = static_cast<NodeId>(part.nodes.begin);
  graph_.owner = memory;
}

GraphData SharedGraph::finish() {
  if (!graph_.partitioning) return graph_;
  const std::span<std::uint64_t> own =
      ArrayWindow<std::uint64_t>{offsets.array}.of(memory->parts_to_fill(offsets.array.size()));
  for (std::uint64_t& offset : own) offset -= sources.first;
  memory->publish(std::as_writable_bytes(own));
  return graph_;
}

void broadcast_report(Cluster& cluster, ReadReport& report) {
  cluster.broadcast(report.format);
  cluster.broadcast(report.probability_rule);
  std::array<std::uint64_t, 7> numbers{
      report.directed,         report.independent_repeats, report.merged_repeats, report.dropped_self_loops,
      report.mixed_directions, report.has_unused_values,   report.has_hidden_ids};
  cluster.broadcast_value(numbers);
  report = {report.format, numbers[0] != 0, report.probability_rule, numbers[1] != 0, numbers[2],
            numbers[3],    numbers[4] != 0, numbers[5] != 0,         numbers[6] != 0};
}

GraphData share_from_root(const Call& call, GraphData graph, Placement placement) {
  if (call.cluster.ranks() == 1 && placement != Placement::Partitioned) return graph;
  GraphShape shape = GraphShape::of(graph);
  call.cluster.broadcast_value(shape);
  GraphData shared = shared_by(call, graph, shape,
                               plan_machine_part(call, placement, shape, ArrayStream(graph.offsets), true));
  if (shared.partitioning)
    shared.stored_fingerprint = call.cluster.max_of(call.cluster.is_root() ? graph.fingerprint() : 0);
  return shared;
}

GraphData share_labels(const Call& call, const GraphData& graph) {
  if (call.cluster.ranks() == 1) return graph;
  GraphShape shape = GraphShape::of(graph);
  call.cluster.broadcast_value(shape);
  return shared_by(call, graph, shape, {});
}

}  // namespace tcim
