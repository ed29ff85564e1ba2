#include "library/load_graph.hpp"

#include "base/option_words.hpp"
#include "cluster/memory_budget.hpp"
#include "formats/graphs/read_graph.hpp"
#include "graph/graph_builder.hpp"
#include "storage/graph_file.hpp"
#include "storage/plain_edge_list.hpp"

namespace tcim {
namespace {

// What the options ask of a stored graph beyond what it is.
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

GraphData with_rule(GraphData graph, const ProbabilityRule& rule) {
  graph.kind =
      rule.name == ProbabilityRule::Constant ? ProbabilityKind::Constant : ProbabilityKind::WeightedCascade;
  graph.constant_probability = static_cast<float>(rule.constant);
  graph.report.probability_rule = rule.text();
  graph.stored_fingerprint.reset();
  return graph;
}

GraphData without_lengths(GraphData graph) {
  if (!graph.lengths.empty()) graph.stored_fingerprint.reset();
  graph.lengths = {};
  graph.length_scale = {};
  return graph;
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

std::string how_it_was_read(const GraphData& graph, const std::string& name, std::uint64_t partitions) {
  const ReadReport& report = graph.report;
  std::string text =
      fmt::format("read {} as hdf5 ({}): {}", name, counted(partitions, "partition"), report.direction());
  if (graph.edges() > 0) {
    const auto target =
        std::upper_bound(graph.offsets.begin(), graph.offsets.end(), 0U) - graph.offsets.begin() - 1;
    text += fmt::format(", first edge '{}' -> '{}'", graph.labels[graph.sources[0]],
                        graph.labels[static_cast<NodeId>(target)]);
  }
  text += ", probability " + report.probability_rule + (graph.lengths.empty() ? "" : ", with lengths");
  if (report.merged_repeats + report.dropped_self_loops == 0) return text;
  return text + fmt::format("; its conversion merged {} and dropped {}",
                            counted(report.merged_repeats, "repeated edge"),
                            counted(report.dropped_self_loops, "self-loop"));
}

}  // namespace

GraphData load_graph(const Call& call, const std::filesystem::path& file, const ReadOptions& options) {
  const std::string name = file.string();
  GraphData graph;
  GraphHeader header;
  std::optional<Change> change;  // set for tcim's own format
  const Remedy for_building(
      call,
      "building a graph takes 12 to 24 bytes for each edge, and a converted one 4 to 8: allow more, or "
      "convert it, with the same options, where there is room");
  work_on_root(call, [&] {
    const bool is_hdf5 =
        options.format == "auto" ? has_hdf5_name(file) || looks_like_hdf5(file) : options.format == "hdf5";
    if (!is_hdf5) {
      graph = read_text_graph(file, options, call.callbacks);
      return;
    }
    if (options.header || !options.columns.empty())
      refuse("{} is an HDF5 file, to which <<header>> and <<columns>> do not apply", name);
    const Hdf5Reader reader(file, kGraphRemedy);
    const std::string format = reader.format(kGraphVersion);
    if (format.empty()) {
      graph = read_plain_edge_list(reader, name, options, call.callbacks);
      return;
    }
    if (format != kGraphFormat) refuse("{} is a tcim {}, not a graph; give a graph file", name, format);
    header = GraphHeader::read(reader);
    change = change_for(header, name, options);
  });
  call.cluster.broadcast_value(change);
  if (!change) return share_from_root(call, std::move(graph));

  const std::uint64_t partitions = header.partitions();
  GraphData stored = read_graph_file(call, file, std::move(header));
  if (options.lengths == kNoLengths) stored = without_lengths(stored);
  if (change == Change::Rebuild) {
    work_on_root(call, [&] { graph = rebuilt(stored, name, options, call.callbacks); });
    return share_from_root(call, std::move(graph));
  }
  graph = change == Change::None ? stored : with_rule(stored, ProbabilityRule::parse(options.probability));
  call.note(how_it_was_read(graph, name, partitions));
  return graph;
}

SeedFile share_seed_file(const Call& call, const std::filesystem::path& file, const Labels& labels) {
  SeedFile seeds;
  call.cluster.on_root([&] { seeds = read_seed_file(file, labels, call.callbacks); });
  call.cluster.broadcast(seeds.nodes);
  return seeds;
}

}  // namespace tcim
