#include <algorithm>

#include "base/checksum.hpp"
#include "storage/graph_file.hpp"

namespace tcim {
namespace {

GraphHeader header_for(const GraphData& graph, std::uint64_t partitions) {
  GraphHeader header{GraphShape::of(graph), graph.fingerprint(), graph.report, {}, {}, {}, {}};
  for (std::uint64_t partition = 0; partition <= partitions; ++partition) {
    const std::uint64_t edges_before = IndexRange{0, graph.edges()}.part(partition, partitions).begin;
    const auto first = std::lower_bound(graph.offsets.begin(), graph.offsets.end(), edges_before);
    const std::uint64_t node = partition == partitions ? graph.nodes() : first - graph.offsets.begin();
    header.first_nodes.push_back(node);
    header.first_edges.push_back(graph.offsets[node]);
    header.first_label_bytes.push_back(graph.labels.consecutive() ? 0 : graph.labels.offsets[node]);
  }
  header.checksums.resize(partitions);
  for (std::uint64_t partition = 0; partition < partitions; ++partition) {
    const Extents extents = header.extents({partition, partition + 1});
    header.checksums[partition] = Checksum()
                                      .add_array(part_of(graph.offsets, extents.offsets))
                                      .add_array(part_of(graph.sources, extents.edges))
                                      .add_array(part_of(graph.probabilities, extents.edges))
                                      .add_array(part_of(graph.labels.offsets, extents.offsets))
                                      .add_array(part_of(graph.labels.text, extents.label_bytes))
                                      .add_array(part_of(graph.lengths, extents.edges))
                                      .value();
  }
  return header;
}

}  // namespace

std::uint64_t default_partitions(const GraphData& graph) {
  return std::clamp<std::uint64_t>(graph.edges() >> 20, 1, 1024);
}

void write_graph_file(const GraphData& graph, const std::filesystem::path& file, std::uint64_t partitions) {
  const GraphHeader header = header_for(graph, partitions);
  Hdf5Writer writer(file, kGraphFormat, graph.lengths.empty() ? 1 : kGraphVersion);
  header.write(writer);
  writer.add_dataset("offsets", graph.offsets);
  writer.add_dataset("sources", graph.sources);
  if (graph.kind == ProbabilityKind::PerEdge) writer.add_dataset("probabilities", graph.probabilities);
  if (!graph.labels.consecutive()) {
    writer.add_dataset("label_offsets", graph.labels.offsets);
    writer.add_dataset("label_text", graph.labels.text);
  }
  if (!graph.lengths.empty()) writer.add_dataset("lengths", graph.lengths);
  writer.close();
  writer.write_arrays().commit();
}

}  // namespace tcim
