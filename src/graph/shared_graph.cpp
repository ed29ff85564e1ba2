#include "graph/shared_graph.hpp"

#include <array>

namespace tcim {
namespace {

template <class T>
std::span<T> carve(std::span<std::byte>& rest, std::size_t count) {
  const std::span<T> array(reinterpret_cast<T*>(rest.data()), count);
  rest = rest.subspan(array.size_bytes());
  return array;
}

}  // namespace

GraphShape GraphShape::of(const GraphData& graph) {
  return {graph.nodes(),
          graph.edges(),
          graph.kind,
          graph.constant_probability,
          graph.labels.consecutive(),
          graph.labels.all_numbers,
          graph.labels.first,
          graph.labels.text.size(),
          graph.length_scale};
}

std::uint64_t GraphShape::bytes() const {
  return 8 * (nodes + 1) * (consecutive_labels ? 1 : 2) +
         4 * edges * ((kind == ProbabilityKind::PerEdge ? 2 : 1) + (lengths.exists() ? 1 : 0)) + label_bytes;
}

SharedGraph::SharedGraph(const Call& call, const GraphShape& shape) {
  const std::size_t offset_count = shape.nodes + 1;
  const std::size_t label_count = shape.consecutive_labels ? 0 : offset_count;
  const std::size_t probability_count = shape.kind == ProbabilityKind::PerEdge ? shape.edges : 0;
  memory = std::make_shared<MachineMemory>(call, shape.bytes(), "the graph");
  // Widest elements first, so that every array is aligned.
  std::span<std::byte> rest = memory->bytes();
  graph.offsets = offsets = carve<std::uint64_t>(rest, offset_count);
  graph.labels.offsets = label_offsets = carve<std::uint64_t>(rest, label_count);
  graph.sources = sources = carve<NodeId>(rest, shape.edges);
  graph.probabilities = probabilities = carve<float>(rest, probability_count);
  graph.lengths = lengths = carve<std::uint32_t>(rest, shape.lengths.exists() ? shape.edges : 0);
  graph.length_scale = shape.lengths;
  graph.labels.text = label_text = carve<char>(rest, shape.label_bytes);
  graph.labels.count = static_cast<NodeId>(shape.nodes);
  graph.labels.first = shape.first_label;
  graph.labels.all_numbers = shape.all_numbers;
  graph.kind = shape.kind;
  graph.constant_probability = shape.constant_probability;
  graph.owner = memory;
}

void broadcast_report(Cluster& cluster, ReadReport& report) {
  cluster.broadcast(report.format);
  cluster.broadcast(report.probability_rule);
  std::array<std::uint64_t, 5> numbers{report.directed, report.independent_repeats, report.merged_repeats,
                                       report.dropped_self_loops, report.mixed_directions};
  cluster.broadcast_value(numbers);
  report = {report.format, numbers[0] != 0, report.probability_rule, numbers[1] != 0,
            numbers[2],    numbers[3],      numbers[4] != 0};
}

GraphData share_from_root(const Call& call, GraphData graph) {
  if (call.cluster.ranks() == 1) return graph;
  GraphShape shape = GraphShape::of(graph);
  call.cluster.broadcast_value(shape);
  SharedGraph shared(call, shape);
  // The other ranks' arrays are empty.
  std::copy(graph.offsets.begin(), graph.offsets.end(), shared.offsets.begin());
  std::copy(graph.sources.begin(), graph.sources.end(), shared.sources.begin());
  std::copy(graph.probabilities.begin(), graph.probabilities.end(), shared.probabilities.begin());
  std::copy(graph.lengths.begin(), graph.lengths.end(), shared.lengths.begin());
  std::copy(graph.labels.offsets.begin(), graph.labels.offsets.end(), shared.label_offsets.begin());
  std::copy(graph.labels.text.begin(), graph.labels.text.end(), shared.label_text.begin());
  shared.graph.report = std::exchange(graph, {}).report;
  shared.memory->publish_from_root();
  return shared.graph;
}

}  // namespace tcim
