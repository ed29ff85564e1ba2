#include <cmath>

#include "base/checksum.hpp"
#include "io/hdf5/graph_file.hpp"

namespace tcim {
namespace {

// Only its presence counts. It lies outside the checksum, so that older readers can ignore it.
constexpr const char* kMixedDirections = "mixed_directions";

// Every number of the header by its attribute's name, in the order that its checksum takes them.
auto numbers_of(const GraphHeader& header) {
  const GraphShape& shape = header.shape;
  return std::to_array<std::pair<const char*, std::uint64_t>>({
      {"nodes", shape.nodes},
      {"edges", shape.edges},
      {"probability_kind", static_cast<std::uint64_t>(shape.kind)},
      {"consecutive_labels", shape.consecutive_labels},
      {"first_label", shape.first_label},
      {"numeric_labels", shape.all_numbers},
      {"fingerprint", header.fingerprint},
      {"directed", header.report.directed},
      {"independent_repeats", header.report.independent_repeats},
      {"merged_repeats", header.report.merged_repeats},
      {"dropped_self_loops", header.report.dropped_self_loops},
  });
}

std::string unit_text(const LengthScale& lengths) { return fmt::format("1e{}", lengths.exponent); }

LengthScale read_length_scale(const Hdf5Reader& file) {
  const std::string unit = file.text("length_unit");
  const double exponent = unit.starts_with("1e") ? parse_real(unit.substr(2)).value_or(1e9) : 1e9;
  const std::uint64_t shortest = file.number("shortest_length");
  const std::uint64_t longest = file.number("longest_length");
  if (std::abs(exponent) > 200 || shortest == 0 || shortest > longest || longest >> 32 != 0)
    file.damaged("its unit or range of lengths is impossible");
  return {static_cast<int>(exponent), static_cast<std::uint32_t>(shortest),
          static_cast<std::uint32_t>(longest)};
}

std::uint64_t checksum_of(const GraphHeader& header) {
  Checksum checksum;
  for (const auto& number : numbers_of(header)) checksum.add_number(number.second);
  checksum.add_array(header.report.probability_rule);
  if (header.shape.kind == ProbabilityKind::Constant)
    checksum.add_array(std::span(&header.shape.constant_probability, 1));
  if (const LengthScale lengths = header.shape.lengths; lengths.exists())
    checksum.add_array(unit_text(lengths)).add_number(lengths.shortest).add_number(lengths.longest);
  return checksum.add_array(header.first_nodes)
      .add_array(header.first_edges)
      .add_array(header.first_label_bytes)
      .add_array(header.checksums)
      .value();
}

void expect_length(const Hdf5Reader& file, const char* dataset, std::uint64_t length) {
  const std::uint64_t found = file.describe(dataset).length;
  if (found != length)
    file.damaged(fmt::format("its dataset '{}' has {} entries in place of {}", dataset, found, length));
}

std::vector<std::uint64_t> read_table(const Hdf5Reader& file, const char* dataset, std::uint64_t length) {
  expect_length(file, dataset, length);
  std::vector<std::uint64_t> table(length);
  file.read(dataset, 0, std::span(table));
  return table;
}

bool runs_up_to(const std::vector<std::uint64_t>& table, std::uint64_t total) {
  return table.front() == 0 && table.back() == total && std::is_sorted(table.begin(), table.end());
}

}  // namespace

Extents GraphHeader::extents(IndexRange range) const {
  const auto offset_at = [&](std::uint64_t partition) {
    return first_nodes[partition] + (partition == partitions() ? 1 : 0);
  };
  return {{offset_at(range.begin), offset_at(range.end)},
          {first_edges[range.begin], first_edges[range.end]},
          {first_label_bytes[range.begin], first_label_bytes[range.end]}};
}

GraphHeader GraphHeader::read(const Hdf5Reader& file) {
  GraphHeader header;
  GraphShape& shape = header.shape;
  shape.nodes = file.number("nodes");
  shape.edges = file.number("edges");
  shape.kind = static_cast<ProbabilityKind>(file.number("probability_kind"));
  shape.consecutive_labels = file.number("consecutive_labels") != 0;
  shape.first_label = file.number("first_label");
  shape.all_numbers = file.number("numeric_labels") != 0;
  if (shape.kind == ProbabilityKind::Constant)
    file.read("probabilities", 0, std::span(&shape.constant_probability, 1));
  if (file.has_attribute("length_unit")) shape.lengths = read_length_scale(file);
  header.fingerprint = file.number("fingerprint");
  header.report = {"hdf5",
                   file.number("directed") != 0,
                   file.text("probability_rule"),
                   file.number("independent_repeats") != 0,
                   file.number("merged_repeats"),
                   file.number("dropped_self_loops"),
                   file.has_attribute(kMixedDirections)};
  const std::uint64_t partitions =
      std::clamp<std::uint64_t>(file.describe("checksums").length, 1, kMostPartitions);
  header.checksums = read_table(file, "checksums", partitions);
  header.first_nodes = read_table(file, "partition_nodes", partitions + 1);
  header.first_edges = read_table(file, "partition_edges", partitions + 1);
  header.first_label_bytes = read_table(file, "partition_label_bytes", partitions + 1);
  shape.label_bytes = header.first_label_bytes.back();
  if (checksum_of(header) != file.number("header_checksum"))
    file.damaged("its header does not match its checksum");

  if (shape.nodes == 0 || shape.nodes > kMostNodes || shape.kind > ProbabilityKind::PerEdge ||
      !(shape.constant_probability >= 0 && shape.constant_probability <= 1) ||
      (shape.consecutive_labels && shape.label_bytes > 0) || !runs_up_to(header.first_nodes, shape.nodes) ||
      !runs_up_to(header.first_edges, shape.edges) ||
      !runs_up_to(header.first_label_bytes, shape.label_bytes)) {
    file.damaged("its header contradicts itself");
  }
  for_each_array(shape, shape.whole(),
                 [&](const char* name, IndexRange all) { expect_length(file, name, all.size()); });
  return header;
}

void GraphHeader::write(Hdf5Writer& file) const {
  for (const auto& [name, value] : numbers_of(*this)) file.set_number(name, value);
  file.set_text("probability_rule", report.probability_rule);
  if (report.mixed_directions) file.set_number(kMixedDirections, 1);
  if (shape.lengths.exists()) {
    file.set_text("length_unit", unit_text(shape.lengths));
    file.set_number("shortest_length", shape.lengths.shortest);
    file.set_number("longest_length", shape.lengths.longest);
  }
  file.set_number("header_checksum", checksum_of(*this));
  if (shape.kind == ProbabilityKind::Constant)
    file.add_dataset("probabilities", std::span(&shape.constant_probability, 1));
  file.add_dataset("partition_nodes", first_nodes);
  file.add_dataset("partition_edges", first_edges);
  file.add_dataset("partition_label_bytes", first_label_bytes);
  file.add_dataset("checksums", checksums);
}

void GraphHeader::broadcast(Cluster& cluster) {
  cluster.broadcast_value(shape);
  cluster.broadcast_value(fingerprint);
  for (auto* table : {&first_nodes, &first_edges, &first_label_bytes, &checksums}) cluster.broadcast(*table);
}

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
    Checksum checksum;
    const auto add = [&](const char*, IndexRange part, const auto& array) {
      array.for_each_piece([&](auto piece) { checksum.add_array(piece); }, part);
    };
    for_each_array(shape, header.extents({partition, partition + 1}), add, graph);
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
  const auto add = [&]<class T>(const char* name, IndexRange, const ArrayStream<T>& array) {
    writings.emplace_back(
        [&writer, &array, place = writer.add_blank_dataset<T>(name, array.size())]() mutable {
          array.for_each_piece([&](std::span<const T> piece) {
            writer.file().write_at(std::exchange(place, place + piece.size_bytes()), std::as_bytes(piece));
          });
        });
  };
  for_each_array(shape, shape.whole(), add, graph);
  writer.close();
  for (const std::function<void()>& write : writings) write();
  writer.write_arrays().commit();
}

}  // namespace tcim
