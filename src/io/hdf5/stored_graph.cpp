#include "io/hdf5/graph_file.hpp"

namespace tcim {
namespace {

enum class Change { None, ProbabilityOnly, Rebuild };

Change change_for(const GraphHeader& header, const std::string& name, const ReadOptions& options) {
  const ReadReport& stored = header.report;
  const auto needs_original = [&](std::string_view option) {
    refuse(
        "{} was not converted with {}, and no longer holds what that needs; convert the original file again",
        name, option);
  };
  if (options.directed == true && (!stored.directed || stored.mixed_directions))
    needs_original("<<directed=true>>");
  if (reads_lengths(options) && !header.shape.lengths.exists()) needs_original("<<lengths>>");
  if (options.repeats && (options.repeats == Repeats::Independent) != stored.independent_repeats) {
    needs_original(stored.independent_repeats ? "<<repeats=merge>>" : "<<repeats=independent>>");
  }

  const ProbabilityRule rule = ProbabilityRule::parse(options.probability);
  const bool same_rule = rule.name == ProbabilityRule::Auto || rule.text() == stored.probability_rule;
  const bool same_edges =
      options.nodes.empty() && (!stored.directed || (options.directed != false && !options.reverse));
  if (same_rule && same_edges) return Change::None;
  // Weights, and the repeats behind a probability, are not stored.
  const ProbabilityRule effective = same_rule ? ProbabilityRule::parse(stored.probability_rule) : rule;
  if (effective.name == ProbabilityRule::Normalized ||
      (effective.name == ProbabilityRule::Column && !same_rule) || stored.independent_repeats) {
    needs_original(!same_rule               ? as_mark("probability", rule.text())
                   : !options.nodes.empty() ? "<<nodes>>"
                   : options.reverse        ? "<<reverse=true>>"
                                            : "<<directed=false>>");
  }
  const bool keeps_edges = same_edges && header.shape.kind != ProbabilityKind::PerEdge;
  return keeps_edges && rule.name != ProbabilityRule::Trivalency ? Change::ProbabilityOnly : Change::Rebuild;
}

template <class T>
Buffer<T> whole(const ArrayStream<T>& array) {
  Buffer<T> all;
  all.reserve(array.size());
  array.for_each_piece([&](std::span<const T> piece) { all.append(piece); });
  return all;
}

}  // namespace

bool is_hdf5(const std::filesystem::path& file, const ReadOptions& options) {
  return options.format == "auto" ? has_hdf5_name(file) || looks_like_hdf5(file) : options.format == "hdf5";
}

std::optional<StoredGraph> StoredGraph::open(const std::filesystem::path& file, const ReadOptions& options) {
  if (!is_hdf5(file, options)) return std::nullopt;
  const std::string name = file.string();
  if (options.header || !options.columns.empty() || !options.missing.empty() || options.labels != "names")
    refuse("{} is an HDF5 file, to which <<header>>, <<columns>>, <<missing>> and <<labels>> do not apply",
           name);
  const auto reader = std::make_shared<const Hdf5Reader>(file, kGraphRemedy);
  const std::string format = reader->format(kGraphVersion);
  if (format.empty()) return std::nullopt;
  if (format != kGraphFormat) refuse("{} is a tcim {}, not a graph; give a graph file", name, format);
  StoredGraph stored;
  stored.file_ = std::filesystem::absolute(file);
  stored.name_ = name;
  stored.reader_ = reader;
  stored.header_ = GraphHeader::read(*reader);
  stored.shape_ = stored.header_.shape;
  stored.rule_ = stored.header_.report.probability_rule;
  if (options.lengths == kNoLengths) stored.shape_.lengths = {};
  const Change change = change_for(stored.header_, name, options);
  stored.needs_rebuilding_ = change == Change::Rebuild;
  if (change != Change::ProbabilityOnly) return stored;
  const ProbabilityRule rule = ProbabilityRule::parse(options.probability);
  stored.shape_.kind =
      rule.name == ProbabilityRule::Constant ? ProbabilityKind::Constant : ProbabilityKind::WeightedCascade;
  stored.shape_.constant_probability = static_cast<float>(rule.constant);
  stored.rule_ = rule.text();
  return stored;
}

std::optional<StoredGraph> StoredGraph::open_if_ready(const std::filesystem::path& file,
                                                      const ReadOptions& options) {
  const std::optional<StoredGraph> stored = open(file, options);
  return stored && !stored->needs_rebuilding_ ? stored : std::nullopt;
}

bool StoredGraph::is_unchanged() const {
  return rule_ == header_.report.probability_rule &&
         shape_.lengths.exists() == header_.shape.lengths.exists();
}

GraphStreams StoredGraph::streams(const std::shared_ptr<const Hdf5Reader>& reader) const {
  GraphStreams graph = stream_graph_file(reader, header_);
  graph.shape = shape_;
  graph.report.probability_rule = rule_;
  if (!shape_.lengths.exists()) graph.lengths = {};
  if (!is_unchanged()) graph.stored_fingerprint.reset();
  return graph;
}

void StoredGraph::note_how_it_was_read(const Call& call) const {
  const GraphStreams graph = streams(reader_);
  const ReadReport& report = graph.report;
  std::string text = fmt::format("read {} as hdf5 ({}): {}", name_,
                                 counted(header_.partitions(), "partition"), report.direction());
  if (shape_.edges > 0) {
    text += fmt::format(", first edge '{}' -> '{}'", graph.label(graph.sources[0]),
                        graph.label(static_cast<NodeId>(graph.offsets.lower_bound(1) - 1)));
  }
  text += ", probability " + rule_ + (shape_.lengths.exists() ? ", with lengths" : "");
  if (report.merged_repeats + report.dropped_self_loops > 0) {
    text += fmt::format("; its conversion merged {} and dropped {}",
                        counted(report.merged_repeats, "repeated edge"),
                        counted(report.dropped_self_loops, "self-loop"));
  }
  call.note(text);
}

GraphStreams StoredGraph::checked_streams(const Call& call) const {
  check_graph_file(call, reader_, header_);
  note_how_it_was_read(call);
  return streams(reader_);
}

void StoredGraph::give_edges(const Call& call, GraphBuilder& builder) const {
  check_graph_file(call, reader_, header_);
  const GraphStreams graph = streams(reader_);
  const bool keeps_values = builder.start_rebuilding(header_.report).uses_values();
  const DecimalUnit unit = shape_.lengths.unit();
  const auto give = [&](const auto& label_of) {
    ProgressTicker ticker(call.callbacks, "rebuilding the graph", shape_.edges);
    auto next_end = graph.offsets.reader(1);
    auto next_source = graph.sources.reader();
    auto next_probability = graph.probabilities.reader();
    auto next_length = graph.lengths.reader();
    for (std::uint64_t target = 0, edge = 0; target < shape_.nodes; ++target, ticker.work()) {
      const std::uint64_t end = next_end();
      if (edge == end) builder.add_node(label_of(target));
      for (; edge < end; ++edge, ticker.advance()) {
        builder.add_edge(label_of(next_source()), label_of(target),
                         keeps_values ? std::optional<double>(next_probability()) : std::nullopt);
        if (shape_.lengths.exists()) builder.add_length(unit.times(next_length()));
      }
    }
  };
  if (shape_.consecutive_labels) return give([&](std::uint64_t node) { return shape_.first_label + node; });
  const Buffer<std::uint64_t> offsets = whole(graph.label_offsets);
  const Buffer<char> text = whole(graph.label_text);
  give([&](std::uint64_t node) {
    return std::string_view(text.data() + offsets[node], offsets[node + 1] - offsets[node]);
  });
}

GraphData StoredGraph::load(const Call& call, const std::filesystem::path& file, Placement placement) {
  Cluster& cluster = call.cluster;
  const bool unchanged = cluster.any(cluster.is_root() && is_unchanged());
  cluster.broadcast_value(shape_);
  GraphData graph = read_graph_file(call, file, reader_, header_, placement);
  graph.kind = shape_.kind;
  graph.constant_probability = shape_.constant_probability;
  graph.report.probability_rule = rule_;
  graph.length_scale = shape_.lengths;
  if (!shape_.lengths.exists()) graph.lengths = {};
  if (!unchanged) graph.stored_fingerprint.reset();
  if (cluster.is_root()) note_how_it_was_read(call);
  reader_.reset();  // The graph must not keep its file open.
  if (!graph.partitioning) return graph;
  graph.partitioning->whole = [stored = *this] {
    const auto reader = std::make_shared<const Hdf5Reader>(stored.file_, kGraphRemedy);
    if (reader->number("fingerprint") != stored.header_.fingerprint)
      refuse("{} has been replaced since it was opened; read it again", stored.file_.string());
    return stored.streams(reader);
  };
  return graph;
}

}  // namespace tcim
