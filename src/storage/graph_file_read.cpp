#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/text.hpp"
#include "cluster/memory_budget.hpp"
#include "storage/graph_file.hpp"
#include "storage/partition_reader.hpp"

namespace tcim {
namespace {

// Where the labels' arrays lie in the file, if they can be used from there; else 0.
struct LabelPlaces {
  std::uint64_t offsets = 0;
  std::uint64_t text = 0;

  bool can_be_mapped() const { return offsets > 0 && text > 0 && offsets % sizeof(std::uint64_t) == 0; }
};

// The kernel then reads the few pages that are looked at, and may drop them again.
template <class T>
std::span<const T> mapped(const std::filesystem::path& file, std::uint64_t place, std::uint64_t count,
                          GraphData& user) {
  const std::uint64_t before = place % sysconf(_SC_PAGESIZE);
  const std::size_t bytes = before + count * sizeof(T);
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  void* const start =
      mmap(nullptr, bytes, PROT_READ, MAP_SHARED, descriptor, static_cast<off_t>(place - before));
  close(descriptor);
  if (start == MAP_FAILED)
    fail("cannot map the labels of {}: {}; copy it to another file system", file.string(), system_reason());
  user.own({start, [bytes](void* all) { munmap(all, bytes); }});
  return {reinterpret_cast<const T*>(static_cast<const std::byte*>(start) + before), count};
}

// Those that this machine reads.
IndexRange partitions_for(const Cluster& cluster, const GraphHeader& header, const Holding& holding) {
  const IndexRange all{0, header.partitions()};
  if (!holding.partitioning) return all.part(cluster.machine(), cluster.machines());
  if (holding.labels) return all;
  const auto partition_of = [&](std::uint64_t node) -> std::uint64_t {
    return std::upper_bound(header.first_nodes.begin(), header.first_nodes.end() - 1, node) -
           header.first_nodes.begin() - 1;
  };
  return {cluster.machine() == 0 ? 0 : partition_of(holding.nodes.begin),
          partition_of(holding.nodes.end) + 1};
}

template <class Publish>
void for_each_filled(const ArrayWindows& windows, const Extents& filled, const Publish& publish) {
  publish(std::as_writable_bytes(windows.offsets.of(filled.offsets)));
  publish(std::as_writable_bytes(windows.sources.of(filled.edges)));
  publish(std::as_writable_bytes(windows.probabilities.of(filled.edges)));
  publish(std::as_writable_bytes(windows.lengths.of(filled.edges)));
  publish(std::as_writable_bytes(windows.label_offsets.of(filled.offsets)));
  publish(std::as_writable_bytes(windows.label_text.of(filled.label_bytes)));
}

}  // namespace

GraphData read_graph_file(const Call& call, const std::filesystem::path& file, GraphHeader header,
                          Placement placement) {
  Cluster& cluster = call.cluster;
  header.broadcast(cluster);
  const GraphShape& shape = header.shape;
  ArrayStream<std::uint64_t> offsets;
  LabelPlaces labels;
  cluster.on_root([&] {
    offsets = stream_graph_file(file, header).offsets;
    const Hdf5Reader reader(file, kGraphRemedy);
    if (!shape.consecutive_labels)
      labels = {reader.place_of<std::uint64_t>("label_offsets"), reader.place_of<char>("label_text")};
  });
  cluster.broadcast_value(labels);
  const Holding holding =
      plan_holding(call, placement, shape, offsets, !shape.consecutive_labels && !labels.can_be_mapped());
  offsets = {};
  const double bytes = cluster.machine_rank() == 0 ? static_cast<double>(holding.bytes(shape)) : 0;
  const MemoryAdvice advice(call, "to load the graph, " + MemoryBudget(call).limit_for(bytes) +
                                      (placement == Placement::Replicated ? "" : ", or use more machines"));
  SharedGraph shared(call, shape, holding);
  const IndexRange machines = partitions_for(cluster, header, holding);
  const IndexRange own = machines.part(cluster.machine_rank(), cluster.machine_ranks());
  GraphData graph;
  {
    const Hdf5Reader reader(file, kGraphRemedy, cluster);
    cluster.together([&] {
      read_partitions(call, reader, header, own, shared);
      for_each_filled(shared, header.extents(own),
                      [&](std::span<std::byte> filled) { shared.memory->publish(filled); });
      if (!holding.partitioning)
        for_each_filled(shared, header.extents(machines),
                        [&](std::span<std::byte> filled) { shared.memory->publish_across(filled); });
      graph = shared.finish();
      check_probabilities(reader, ArrayStream(graph.offsets), ArrayStream(graph.probabilities),
                          share_of_held(cluster, graph, graph.held_nodes()));
    });
  }
  if (!holding.labels && !shape.consecutive_labels) {
    graph.labels.offsets = mapped<std::uint64_t>(file, labels.offsets, shape.nodes + 1, graph);
    graph.labels.text = mapped<char>(file, labels.text, shape.label_bytes, graph);
  }
  graph.report = header.report;
  graph.stored_fingerprint = header.fingerprint;
  return graph;
}

GraphStreams stream_graph_file(const std::filesystem::path& file, const GraphHeader& header) {
  const auto reader = std::make_shared<Hdf5Reader>(file, kGraphRemedy);
  if (reader->number("fingerprint") != header.fingerprint)
    refuse("{} has been replaced since it was opened; read it again", file.string());
  const GraphShape& shape = header.shape;
  GraphStreams graph{shape, header.report};
  const auto open = [&]<class T>(const char* name, std::uint64_t size, ArrayStream<T>& array) {
    array = {size,
             [reader, name](std::uint64_t first, std::span<T> room) { reader->read(name, first, room); }};
  };
  open("offsets", shape.nodes + 1, graph.offsets);
  open("sources", shape.edges, graph.sources);
  open("probabilities", shape.kind == ProbabilityKind::PerEdge ? shape.edges : 0, graph.probabilities);
  open("lengths", shape.lengths.exists() ? shape.edges : 0, graph.lengths);
  open("label_offsets", shape.consecutive_labels ? 0 : shape.nodes + 1, graph.label_offsets);
  open("label_text", shape.label_bytes, graph.label_text);
  graph.stored_fingerprint = header.fingerprint;
  return graph;
}

void check_graph_file(const Call& call, const std::filesystem::path& file, const GraphHeader& header) {
  const Hdf5Reader reader(file, kGraphRemedy);
  read_partitions(call, reader, header, {0, header.partitions()}, {});
  const GraphStreams graph = stream_graph_file(file, header);
  check_probabilities(reader, graph.offsets, graph.probabilities, {0, header.shape.nodes});
}

}  // namespace tcim
