#include "storage/partition_reader.hpp"

#include "base/checksum.hpp"
#include "base/simd.hpp"
#include "base/text.hpp"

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
    std::uint64_t steps = 0;  // One backwards wraps around to one that is far too long.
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

}  // namespace

void read_partitions(const Call& call, const Hdf5Reader& file, const GraphHeader& header,
                     IndexRange partitions, const ArrayWindows& windows) {
  for (std::uint64_t partition = partitions.begin; partition < partitions.end; ++partition) {
    call.progress("loading the graph", partition - partitions.begin, partitions.size());
    PartitionReader(call, file, header, partition).read(windows);
  }
}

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

}  // namespace tcim
