#include "library/stored_graph.hpp"

#include "base/option_words.hpp"
#include "cluster/memory_budget.hpp"
#include "graph/graph_builder.hpp"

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
  const bool same_edges = !stored.directed || (options.directed != false && !options.reverse);
  if (same_rule && same_edges) return Change::None;
  // Weights, and the repeats behind a probability, are not stored.
  const ProbabilityRule effective = same_rule ? ProbabilityRule::parse(stored.probability_rule) : rule;
  if (effective.name == ProbabilityRule::Normalized ||
      (effective.name == ProbabilityRule::Column && !same_rule) || stored.independent_repeats) {
    needs_original(!same_rule        ? as_mark("probability", rule.text())
                   : options.reverse ? "<<reverse=true>>"
                                     : "<<directed=false>>");
  }
  const bool keeps_edges = same_edges && header.shape.kind != ProbabilityKind::PerEdge;
  return keeps_edges && rule.name != ProbabilityRule::Trivalency ? Change::ProbabilityOnly : Change::Rebuild;
}

GraphData rebuilt(const GraphData& graph, const std::string& name, ReadOptions options,
                  const Callbacks& callbacks) {
  if (options.probability == "auto") options.probability = graph.report.probability_rule;
  const bool keeps_values = ProbabilityRule::parse(options.probability).uses_values();
  options.directed = options.directed.value_or(true);
  GraphBuilder builder(name, "hdf5", options, callbacks);
  builder.keep_labels_as_written();
  const DecimalUnit unit = graph.length_scale.unit();
  for (NodeId target = 0; target < graph.nodes(); ++target) {
    const std::string label = graph.labels[target];
    builder.add_node(label);
    for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      builder.add_edge(graph.labels[graph.sources[edge]], label,
                       keeps_values ? std::optional(graph.probability(target, edge)) : std::nullopt);
      if (!graph.lengths.empty()) builder.add_length(unit.times(graph.lengths[edge]));
    }
    if (target % 4096 == 0) callbacks.progress({"rebuilding the graph", target, graph.nodes()});
  }
  GraphData result = builder.finish();
  result.report.directed &= graph.report.directed;
  result.report.mixed_directions = result.report.directed && graph.report.mixed_directions;
  return result;
}

}  // namespace

bool is_hdf5(const std::filesystem::path& file, const ReadOptions& options) {
  return options.format == "auto" ? has_hdf5_name(file) || looks_like_hdf5(file) : options.format == "hdf5";
}

std::optional<StoredGraph> StoredGraph::open(const std::filesystem::path& file, const ReadOptions& options) {
  if (!is_hdf5(file, options)) return std::nullopt;
  const std::string name = file.string();
  if (options.header || !options.columns.empty())
    refuse("{} is an HDF5 file, to which <<header>> and <<columns>> do not apply", name);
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
  stored.needs_rebuilding = change == Change::Rebuild;
  if (change != Change::ProbabilityOnly) return stored;
  const ProbabilityRule rule = ProbabilityRule::parse(options.probability);
  stored.shape_.kind =
      rule.name == ProbabilityRule::Constant ? ProbabilityKind::Constant : ProbabilityKind::WeightedCascade;
  stored.shape_.constant_probability = static_cast<float>(rule.constant);
  stored.rule_ = rule.text();
  return stored;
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

GraphData StoredGraph::load(const Call& call, const std::filesystem::path& file, const ReadOptions& options) {
  Cluster& cluster = call.cluster;
  const bool unchanged = cluster.any(cluster.is_root() && is_unchanged());
  cluster.broadcast_value(needs_rebuilding);
  cluster.broadcast_value(shape_);
  GraphData graph = read_graph_file(call, file, reader_, header_,
                                    needs_rebuilding ? Placement::Replicated : options.placement);
  graph.kind = shape_.kind;
  graph.constant_probability = shape_.constant_probability;
  graph.report.probability_rule = rule_;
  graph.length_scale = shape_.lengths;
  if (!shape_.lengths.exists()) graph.lengths = {};
  if (!unchanged) graph.stored_fingerprint.reset();
  if (needs_rebuilding) {
    GraphData built;
    work_on_root(call, [&] { built = rebuilt(graph, name_, options, call.callbacks); });
    graph = {};
    return share_from_root(call, std::move(built), options.placement);
  }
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
