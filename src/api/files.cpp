// Saving and describing, of a graph that is held and from file to file.
#include "tcim/files.hpp"
#include "api/documents.hpp"
#include "api/entry.hpp"
#include "io/graphs/text_graphs.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/load_graph.hpp"
#include "sampling/checkpoint/checkpoint.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

// Has rank 0 do `work`, as a call of its own, and gives every rank the report. All ranks do `first` before.
Report report_from_root(const Context& given, const CallTerms& terms,
                        const std::function<Document(const Call& alone)>& work,
                        const std::function<void(const Call& all)>& first = {}) {
  const Stopwatch clock;
  const Context context = with_cluster(given);
  Report report;
  run_call(
      context,
      [&](const Call& call) {
        if (first) first(call);
        Document document;
        const std::uint64_t spare = MemoryBudget(call).room_alone();
        MemoryCeiling::move_to(spare);
        const std::optional<std::uint64_t> room = terms.memory ? std::optional(spare) : std::nullopt;
        call.cluster.on_root([&] {
          run_call({context.callbacks, nullptr}, [&](const Call& alone) { document = work(alone); }, {room});
        });
        Effort effort;
        complete_effort(call.cluster, clock.seconds(), effort);
        if (call.cluster.is_root()) report = document.finish(context, effort);
        call.cluster.broadcast(report.text);
        call.cluster.broadcast(report.json);
      },
      terms);
  return report;
}

// A stored graph is not held, unless the options change its edges.
GraphStreams streams_in(const Call& alone, const fs::path& file, ReadOptions options) {
  options.placement = Placement::Replicated;
  const std::optional<StoredGraph> stored = StoredGraph::open_if_ready(file, options);
  return stored ? stored->checked_streams(alone) : GraphStreams::of(load_graph(alone, file, options));
}

Document report_about(const GraphStreams& graph, const fs::path& file, double seconds) {
  Document document;
  document.add_size(graph.shape);
  document.add_reading(graph.shape, graph.report, file, seconds);
  return document;
}

fs::path scratch_for(const fs::path& file, const SaveOptions& options) {
  if (!options.scratch.empty()) return options.scratch;
  std::error_code ignored;
  const fs::path real = fs::weakly_canonical(fs::absolute(file), ignored);
  return fs::is_other(file, ignored) ? fs::temp_directory_path(ignored) : real.parent_path();
}

void check_saving(const fs::path& file, const SaveOptions& options, const fs::path& source = {}) {
  if (!source.empty() && would_change(file, source))
    refuse("writing {} would change the graph's own source, {}; choose another file", file.string(),
           source.string());
  if (options.partitions && !has_hdf5_name(file))
    refuse("<<partitions>> applies only to HDF5; let {} end in .h5", file.string());
  if (options.partitions && (*options.partitions < 1 || *options.partitions > kMostPartitions))
    refuse("<<partitions={}>> is out of range; give 1 to {}", *options.partitions, kMostPartitions);
  if (std::error_code ignored; !options.scratch.empty() && !fs::is_directory(options.scratch, ignored))
    refuse("<<scratch={}>> is no folder; make it, or name another", options.scratch.string());
  check_writable(file);
  OutputFile::remove_leftovers_of(file);
}

void save_and_report(const Call& call, const GraphStreams& graph, const fs::path& file,
                     const SaveOptions& options, const Readers& readers, Document& document) {
  const Stopwatch clock;
  document.text = fmt::format("Wrote {} and {} to {}", counted(graph.shape.nodes, "node"),
                              counted(graph.shape.edges, "edge"), file.string());
  if (has_hdf5_name(file)) {
    const std::uint64_t count = options.partitions.value_or(default_partitions(graph.shape));
    write_graph_file(graph, file, count, readers);
    document.text += ", in " + counted(count, "partition");
    document.run["partitions"] = count;
  } else {
    write_edge_list(graph, file, readers, call.callbacks);
  }
  document.text += ".\n";
  document.run["output"] = file.string();
  document.run["seconds"]["write"] = clock.seconds();
}

}  // namespace

Report Graph::save(const fs::path& file, const SaveOptions& options) const {
  return report_from_root(state_->context, {}, [&](const Call& call) {
    check_saving(file, options, state_->source);
    Document document = document_about(*state_);
    save_and_report(call, GraphStreams::of(state_->data), file, options, state_->data.readers, document);
    return document;
  });
}

Report Graph::describe() const {
  return report_from_root(state_->context, {}, [&](const Call&) {
    Document document = document_about(*state_);
    describe_graph(GraphStreams::of(state_->data), document);
    return document;
  });
}

Report convert_file(const fs::path& from, const fs::path& to, const ReadOptions& reading,
                    const SaveOptions& saving, const Context& context) {
  const Stopwatch clock;
  std::optional<GraphStreams> built;
  const auto build = [&](const Call& all) {
    bool is_stored = false;
    const ReadOptions options = checked_options(reading);
    all.cluster.on_root([&] {
      if (!has_hdf5_name(to)) refuse("convert writes HDF5; let {} end in .h5", to.string());
      check_saving(to, saving, from);
      is_stored = StoredGraph::open_if_ready(from, options).has_value();
    });
    all.cluster.broadcast_value(is_stored);
    if (!is_stored) built = build_within_memory(all, from, options, scratch_for(to, saving));
  };
  const auto write = [&](const Call& alone) {
    const GraphStreams graph = built ? *built : streams_in(alone, from, checked_options(reading));
    Document document = report_about(graph, from, clock.seconds());
    save_and_report(alone, graph, to, saving, Readers::of(from), document);
    return document;
  };
  return report_from_root(context, {reading.memory, {{reading.threads}}}, write, build);
}

Report generate_file(const fs::path& to, const GenerateOptions& options, const SaveOptions& saving,
                     const Context& context) {
  return report_from_root(context, {options.memory, {{options.threads}}}, [&](const Call& call) {
    check_generating(call, options, false);
    check_saving(to, saving);
    const std::uint64_t spare = MemoryBudget(call).own_spare();
    const Scratch scratch{scratch_for(to, saving), (spare - std::min(spare, 32 * options.nodes)) / 4};
    const GraphStreams graph = generate_graph(options, call.callbacks, scratch);
    Document document;
    document.add_size(graph.shape);
    document.json["parameters"] = {{"nodes", options.nodes},
                                   {"edges", options.edges},
                                   {"exponent", options.exponent},
                                   {"seed", options.seed}};
    save_and_report(call, graph, to, saving, {}, document);
    return document;
  });
}

Report describe_file(const fs::path& path, const ReadOptions& reading, const Context& context) {
  return report_from_root(context, {reading.memory, {{reading.threads}}}, [&](const Call& call) {
    if (std::error_code ignored;
        fs::is_directory(path, ignored) && !holds_a_graph(path) && CheckpointFolder::may_be(path))
      return describe_checkpoint(path, call.callbacks);
    const Stopwatch clock;
    const GraphStreams graph = streams_in(call, path, checked_options(reading));
    Document document = report_about(graph, path, clock.seconds());
    describe_graph(graph, document);
    return document;
  });
}

}  // namespace tcim
