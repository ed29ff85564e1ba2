#include <algorithm>

#include "base/checksum.hpp"
#include "io/hdf5/graph_file.hpp"

namespace tcim {
namespace {

GraphHeader header_for(const GraphStreams& graph, std::uint64_t partitions) {
  const GraphShape& shape = graph.shape;
  GraphHeader header{shape, graph.fingerprint(), graph.report, {}, {}, {}, {}};
  for (std::uint64_t partition = 0; partition <= partitions; ++partition) {
    const std::uint64_t edges_before = IndexRange{0, shape.edges}.part(partition, partitions).begin;
    const std::uint64_t node =
        partition == partitions ? shape.nodes : graph.offsets.lower_bound(edges_before);
    header.first_nodes.push_back(node);
    header.first_edges.push_back(graph.offsets[node]);
    header.first_label_bytes.push_back(shape.consecutive_labels ? 0 : graph.label_offsets[node]);
  }
  header.checksums.resize(partitions);
  for (std::uint64_t partition = 0; partition < partitions; ++partition) {
    const Extents extents = header.extents({partition, partition + 1});
    Checksum checksum;
    const auto add = [&](auto piece) { checksum.add_array(piece); };
    graph.offsets.for_each_piece(add, extents.offsets);
    graph.sources.for_each_piece(add, extents.edges);
    graph.probabilities.for_each_piece(add, extents.edges);
    graph.label_offsets.for_each_piece(add, extents.offsets);
    graph.label_text.for_each_piece(add, extents.label_bytes);
    graph.lengths.for_each_piece(add, extents.edges);
    header.checksums[partition] = checksum.value();
  }
  return header;
}

}  // namespace

std::uint64_t default_partitions(const GraphShape& shape) {
  return std::clamp<std::uint64_t>(shape.edges >> 20, 1, 1024);
}

void write_graph_file(const GraphStreams& graph, const std::filesystem::path& file, std::uint64_t partitions,
                      const Readers& readers) {
  const GraphHeader header = header_for(graph, partitions);
  const GraphShape& shape = graph.shape;
  Hdf5Writer writer(file, kGraphFormat, shape.lengths.exists() ? kGraphVersion : 1, readers);
  header.write(writer);
  std::vector<std::function<void()>> writings;
  const auto add = [&]<class T>(const char* name, const ArrayStream<T>& array) {
    writings.emplace_back(
        [&writer, &array, place = writer.add_blank_dataset<T>(name, array.size())]() mutable {
          array.for_each_piece([&](std::span<const T> piece) {
            writer.file().write_at(std::exchange(place, place + piece.size_bytes()), std::as_bytes(piece));
          });
        });
  };
  add("offsets", graph.offsets);
  add("sources", graph.sources);
  if (shape.kind == ProbabilityKind::PerEdge) add("probabilities", graph.probabilities);
  if (!shape.consecutive_labels) {
    add("label_offsets", graph.label_offsets);
    add("label_text", graph.label_text);
  }
  if (shape.lengths.exists()) add("lengths", graph.lengths);
  writer.close();
  for (const std::function<void()>& write : writings) write();
  writer.write_arrays().commit();
}

}  // namespace tcim
