#include <algorithm>

#include "base/checksum.hpp"
#include "base/simd.hpp"
#include "base/text.hpp"
#include "cluster/memory_budget.hpp"
#include "storage/graph_file.hpp"

namespace tcim {
namespace {

class PartitionReader {
 public:
  PartitionReader(const Hdf5Reader& file, const GraphHeader& header, SharedGraph& graph,
                  std::size_t piece_bytes)
      : file_(file), header_(header), graph_(graph), piece_bytes_(piece_bytes) {}

  void read(std::uint64_t partition) {
    partition_ = partition;
    const Extents extents = header_.extents({partition, partition + 1});
    const auto anything = [](auto) {};
    Checksum checksum;
    fill("offsets", graph_.offsets, extents.offsets, checksum, anything);
    check_offsets("offsets", part_of(graph_.offsets, extents.offsets), extents.edges);
    fill("sources", graph_.sources, extents.edges, checksum, [&](auto piece) { check_sources(piece); });
    fill("probabilities", graph_.probabilities, extents.edges, checksum, anything);
    if (!graph_.probabilities.empty()) check_probabilities(extents);
    fill("label_offsets", graph_.label_offsets, extents.offsets, checksum, anything);
    check_offsets("label_offsets", part_of(graph_.label_offsets, extents.offsets), extents.label_bytes);
    fill("label_text", graph_.label_text, extents.label_bytes, checksum, anything);
    fill("lengths", graph_.lengths, extents.edges, checksum, [&](auto piece) { check_lengths(piece); });
    if (checksum.value() != header_.checksums[partition]) damaged("does not match its checksum");
  }

 private:
  [[noreturn]] void damaged(const std::string& what) const {
    file_.damaged(fmt::format("partition {} {}", partition_, what));
  }

  // In pieces, which are hashed and checked while they are in cache.
  template <class T, class Check>
  void fill(const char* dataset, std::span<T> array, IndexRange range, Checksum& checksum,
            const Check& check) {
    if (array.empty()) return;
    const std::size_t step = std::max<std::size_t>(1, piece_bytes_ / sizeof(T));
    for (std::uint64_t first = range.begin; first < range.end; first += step) {
      const std::span<T> piece = array.subspan(first, std::min(step, range.end - first));
      file_.read(dataset, first, piece);
      checksum.add_array(piece);
      check(piece);
    }
  }

  void check_offsets(const char* dataset, std::span<const std::uint64_t> offsets, IndexRange range) const {
    if (offsets.empty() && range.empty()) return;
    const bool is_last = partition_ + 1 == header_.partitions();
    const bool in_order = with_simd([&] {
      // A step backwards wraps around to a step that is far too long.
      std::uint64_t steps = 0;
      for (std::size_t i = 1; i < offsets.size(); ++i) steps |= offsets[i] - offsets[i - 1];
      return steps <= kMostNodes;
    });
    if (offsets.empty() || !in_order || offsets.front() != range.begin ||
        range.end - offsets.back() > (is_last ? 0 : kMostNodes)) {
      damaged(fmt::format("has {} that run backwards or out of range", dataset));
    }
  }

  void check_sources(std::span<const NodeId> sources) const {
    const NodeId largest = with_simd([&] {
      NodeId most = 0;
      for (const NodeId source : sources) most = std::max(most, source);
      return most;
    });
    if (largest >= header_.shape.nodes) {
      damaged(fmt::format("has the node id {}, out of range for {}", largest,
                          counted(header_.shape.nodes, "node")));
    }
  }

  void check_lengths(std::span<const std::uint32_t> lengths) const {
    const auto [least, most] = with_simd([&] { return std::ranges::minmax(lengths); });
    if (least < header_.shape.lengths.shortest || most > header_.shape.lengths.longest)
      damaged("has lengths outside the range that the header gives");
  }

  void check_probabilities(const Extents& extents) const {
    for (std::uint64_t node = extents.offsets.begin; node < extents.offsets.end; ++node) {
      // The next partition's offsets may be another rank's, and not there yet.
      const std::uint64_t end = node + 1 < extents.offsets.end ? graph_.offsets[node + 1] : extents.edges.end;
      float ceiling = 1;
      for (const float probability : part_of(graph_.probabilities, {graph_.offsets[node], end})) {
        if (!(probability >= 0 && probability <= ceiling))
          damaged("has probabilities out of order or outside [0, 1]");
        ceiling = probability;
      }
    }
  }

  const Hdf5Reader& file_;
  const GraphHeader& header_;
  SharedGraph& graph_;
  std::size_t piece_bytes_;
  std::uint64_t partition_ = 0;
};

}  // namespace

GraphData read_graph_file(const Call& call, const std::filesystem::path& file, GraphHeader header) {
  header.broadcast(call.cluster);
  const double bytes = call.cluster.machine_rank() == 0 ? static_cast<double>(header.shape.bytes()) : 0;
  const Remedy remedy(call, "to load the graph, " + MemoryBudget(call).limit_for(bytes));
  SharedGraph shared(call, header.shape);
  const IndexRange own = shared.memory->parts_to_fill(header.partitions());
  {
    const Hdf5Reader reader(file, kGraphRemedy, call.cluster);
    call.cluster.together([&] {
      PartitionReader partitions(reader, header, shared, call.cluster.piece_bytes());
      for (std::uint64_t partition = own.begin; partition < own.end; ++partition) {
        call.progress("loading the graph", partition - own.begin, own.size());
        partitions.read(partition);
      }
    });
  }
  const Extents filled = header.extents(own);
  shared.memory->publish(std::as_writable_bytes(part_of(shared.offsets, filled.offsets)));
  shared.memory->publish(std::as_writable_bytes(part_of(shared.sources, filled.edges)));
  shared.memory->publish(std::as_writable_bytes(part_of(shared.probabilities, filled.edges)));
  shared.memory->publish(std::as_writable_bytes(part_of(shared.lengths, filled.edges)));
  shared.memory->publish(std::as_writable_bytes(part_of(shared.label_offsets, filled.offsets)));
  shared.memory->publish(std::as_writable_bytes(part_of(shared.label_text, filled.label_bytes)));
  shared.graph.report = header.report;
  shared.graph.stored_fingerprint = header.fingerprint;
  return shared.graph;
}

}  // namespace tcim
