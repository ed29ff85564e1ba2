#include <fcntl.h>
#include <unistd.h>

#include "base/checksum.hpp"
#include "base/simd.hpp"
#include "io/hdf5/graph_file.hpp"

namespace tcim {
namespace {

class PartitionReader {
 public:
  PartitionReader(const Call& call, const Hdf5Reader& file, const GraphHeader& header,
                  std::uint64_t partition)
      : call_(call), file_(file), header_(header), partition_(partition) {}

  void read(const ArrayWindows& to) {
    const GraphShape& shape = header_.shape;
    const Extents extents = header_.extents({partition_, partition_ + 1});
    const auto anything = [](auto) {};
    read_offsets("offsets", to.offsets, extents.offsets, extents.edges);
    fill("sources", to.sources, extents.edges, [&](auto piece) { check_sources(piece); });
    if (shape.kind == ProbabilityKind::PerEdge)
      fill("probabilities", to.probabilities, extents.edges, anything);
    if (!shape.consecutive_labels) {
      read_offsets("label_offsets", to.label_offsets, extents.offsets, extents.label_bytes);
      fill("label_text", to.label_text, extents.label_bytes, anything);
    }
    if (shape.lengths.exists())
      fill("lengths", to.lengths, extents.edges, [&](auto piece) { check_lengths(piece); });
    if (checksum_.value() != header_.checksums[partition_]) damaged("does not match its checksum");
  }

 private:
  [[noreturn]] void damaged(const std::string& what) const {
    file_.damaged(fmt::format("partition {} {}", partition_, what));
  }

  // In pieces, which are hashed and checked while they are in cache.
  template <class T, class Check>
  void fill(const char* dataset, const ArrayWindow<T>& window, IndexRange range, const Check& check) {
    const std::size_t step = std::max<std::size_t>(1, call_.cluster.piece_bytes() / sizeof(T));
    Buffer<T> aside;
    for (std::uint64_t first = range.begin; first < range.end; first += step) {
      call_.stop_if_asked();
      const IndexRange next{first, std::min(first + step, range.end)};
      const bool is_kept_whole = window.of(next).size() == next.size();
      aside.resize(is_kept_whole ? 0 : next.size());
      const std::span<T> piece = is_kept_whole ? window.of(next) : aside;
      file_.read(dataset, first, piece);
      checksum_.add_array(piece);
      check(piece);
      if (!is_kept_whole) window.take(first, piece);
    }
  }

  void read_offsets(const char* dataset, const ArrayWindow<std::uint64_t>& window, IndexRange places,
                    IndexRange range) {
    std::uint64_t last = range.begin;
    std::uint64_t steps = 0;  // A step backwards wraps around to a huge one.
    bool is_first = true;
    fill(dataset, window, places, [&](std::span<const std::uint64_t> offsets) {
      steps |= std::exchange(is_first, false) && offsets[0] != last ? ~std::uint64_t{0} : offsets[0] - last;
      steps |= with_simd([&] {
        std::uint64_t within = 0;
        for (std::size_t i = 1; i < offsets.size(); ++i) within |= offsets[i] - offsets[i - 1];
        return within;
      });
      last = offsets.back();
    });
    const bool is_open_ended = !places.empty() && partition_ + 1 < header_.partitions();
    if (steps > kMostNodes || range.end - last > (is_open_ended ? kMostNodes : 0))
      damaged(fmt::format("has {} that run backwards or out of range", dataset));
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

  const Call& call_;
  const Hdf5Reader& file_;
  const GraphHeader& header_;
  std::uint64_t partition_;
  Checksum checksum_;
};

// Checks whole partitions of a graph file, and keeps what falls into the windows.
void read_partitions(const Call& call, const Hdf5Reader& file, const GraphHeader& header,
                     IndexRange partitions, const ArrayWindows& windows) {
  bool is_shared = thread_count() > 1 && partitions.size() > 1;
  const auto share = [&]<class T>(const char* name, IndexRange all, const ArrayWindow<T>&) {
    is_shared = is_shared && (all.empty() || file.share_among_threads<T>(name));
  };
  for_each_array(header.shape, header.shape.whole(), share, windows);
  call.for_each(partitions.size(), is_shared ? thread_count() : 1, [&](std::size_t number, unsigned) {
    call.progress("loading the graph", number, partitions.size());
    PartitionReader(call, file, header, partitions.begin + number).read(windows);
  });
}

// Checks that each node's probabilities are in [0, 1] and in falling order. The offsets must have been
// checked.
void check_probabilities(const Hdf5Reader& file, const ArrayStream<std::uint64_t>& offsets,
                         const ArrayStream<float>& probabilities, IndexRange nodes) {
  if (probabilities.size() == 0) return;
  std::uint64_t edge = offsets[nodes.begin];
  auto next_end = offsets.reader(nodes.begin + 1);
  auto next_probability = probabilities.reader(edge);
  for (std::uint64_t node = nodes.begin; node < nodes.end; ++node) {
    float ceiling = 1;
    for (const std::uint64_t end = next_end(); edge < end; ++edge) {
      const float probability = next_probability();
      if (!(probability >= 0 && probability <= ceiling))
        file.damaged("it has probabilities out of order or outside [0, 1]");
      ceiling = probability;
    }
  }
}

// Where the labels' arrays lie in the file, if they can be used from there; else 0.
struct LabelPlaces {
  std::uint64_t offsets = 0;
  std::uint64_t text = 0;

  bool can_be_mapped() const { return offsets > 0 && text > 0 && offsets % sizeof(std::uint64_t) == 0; }
};

// Maps an array of the file into memory. The kernel reads only the pages that are used, and may drop them
// again.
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

// Returns the partitions that this machine reads.
IndexRange partitions_for(const Cluster& cluster, const GraphHeader& header, const MachinePart& part) {
  const IndexRange all{0, header.partitions()};
  if (!part.partitioning) return all.part(cluster.machine(), cluster.machines());
  if (part.labels) return all;
  const auto partition_of = [&](std::uint64_t node) -> std::uint64_t {
    return std::upper_bound(header.first_nodes.begin(), header.first_nodes.end() - 1, node) -
           header.first_nodes.begin() - 1;
  };
  return {cluster.machine() == 0 ? 0 : partition_of(part.nodes.begin), partition_of(part.nodes.end) + 1};
}

}  // namespace

GraphData read_graph_file(const Call& call, const std::filesystem::path& file,
                          const std::shared_ptr<const Hdf5Reader>& roots_reader, GraphHeader header,
                          Placement placement) {
  Cluster& cluster = call.cluster;
  header.broadcast(cluster);
  const GraphShape& shape = header.shape;
  ArrayStream<std::uint64_t> offsets;
  LabelPlaces labels;
  cluster.on_root([&] {
    offsets = stream_graph_file(roots_reader, header).offsets;
    if (!shape.consecutive_labels)
      labels = {roots_reader->place_of<std::uint64_t>("label_offsets"),
                roots_reader->place_of<char>("label_text")};
  });
  cluster.broadcast_value(labels);
  const MachinePart part = plan_machine_part(call, placement, shape, offsets,
                                             !shape.consecutive_labels && !labels.can_be_mapped());
  const double bytes = cluster.machine_rank() == 0 ? static_cast<double>(part.bytes(shape)) : 0;
  const MemoryAdvice advice(call, "to load the graph, " + MemoryBudget(call).limit_for(bytes) +
                                      (placement == Placement::Replicated ? "" : ", or use more machines"));
  SharedGraph shared(call, shape, part);
  const IndexRange machines = partitions_for(cluster, header, part);
  const IndexRange own = machines.part(cluster.machine_rank(), cluster.machine_ranks());
  GraphData graph;
  {
    std::optional<Hdf5Reader> collective;
    const Hdf5Reader& reader =
        cluster.ranks() == 1 ? *roots_reader : collective.emplace(file, kGraphRemedy, cluster);
    cluster.together([&] {
      read_partitions(call, reader, header, own, shared);
      const auto publish = [&](IndexRange partitions, auto how) {
        const auto one = [&](const char*, IndexRange filled, const auto& window) {
          (*shared.memory.*how)(std::as_writable_bytes(window.of(filled)));
        };
        for_each_array(shape, header.extents(partitions), one, shared);
      };
      publish(own, &MachineMemory::publish);
      if (!part.partitioning) publish(machines, &MachineMemory::publish_across);
      graph = shared.finish();
      check_probabilities(reader, ArrayStream(graph.offsets), ArrayStream(graph.probabilities),
                          share_of_held(cluster, graph, graph.held_nodes()));
    });
  }
  if (!part.labels && !shape.consecutive_labels) {
    graph.labels.offsets = mapped<std::uint64_t>(file, labels.offsets, shape.nodes + 1, graph);
    graph.labels.text = mapped<char>(file, labels.text, shape.label_bytes, graph);
  }
  graph.report = header.report;
  graph.stored_fingerprint = header.fingerprint;
  return graph;
}

GraphStreams stream_graph_file(const std::shared_ptr<const Hdf5Reader>& reader, const GraphHeader& header) {
  GraphStreams graph{{}, header.shape, header.report, header.fingerprint};
  const auto open = [&]<class T>(const char* name, IndexRange all, ArrayStream<T>& array) {
    array = {all.size(),
             [reader, name](std::uint64_t first, std::span<T> room) { reader->read(name, first, room); }};
  };
  for_each_array(header.shape, header.shape.whole(), open, graph);
  return graph;
}

void check_graph_file(const Call& call, const std::shared_ptr<const Hdf5Reader>& reader,
                      const GraphHeader& header) {
  read_partitions(call, *reader, header, {0, header.partitions()}, {});
  const GraphStreams graph = stream_graph_file(reader, header);
  check_probabilities(*reader, graph.offsets, graph.probabilities, {0, header.shape.nodes});
}

}  // namespace tcim
