// Saving and describing, of a graph that is held and from file to file.
#include "tcim/files.hpp"

#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "cluster/memory_budget.hpp"
#include "formats/graphs/read_graph.hpp"
#include "formats/graphs/write_edge_list.hpp"
#include "graph/generator.hpp"
#include "library/descriptions.hpp"
#include "library/entry.hpp"
#include "library/load_graph.hpp"
#include "storage/graph_file.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

// Has rank 0 do `work`, as a call of its own, and gives every rank the report.
Report report_from_root(const Context& given, std::optional<std::uint64_t> memory,
                        const std::function<Draft(const Call& alone)>& work) {
  const Stopwatch clock;
  const Context context = with_cluster(given);
  Report report;
  run_call(
      context,
      [&](const Call& call) {
        Draft draft;
        const std::optional<std::uint64_t> room =
            memory ? std::optional(MemoryBudget(call).room_alone()) : memory;
        call.cluster.on_root([&] {
          run_call({context.callbacks, nullptr}, [&](const Call& alone) { draft = work(alone); }, {room});
        });
        Effort effort;
        complete_effort(call.cluster, clock.seconds(), effort);
        if (call.cluster.is_root()) report = draft.finish(context, effort);
        call.cluster.broadcast(report.text);
        call.cluster.broadcast(report.json);
      },
      {memory});
  return report;
}

GraphData load_and_report(const Call& call, const fs::path& file, const ReadOptions& options, Draft& draft) {
  const Stopwatch clock;
  GraphData graph = load_graph(call, file, options);
  draft.add_size(graph);
  draft.add_reading(graph, file, clock.seconds());
  return graph;
}

void check_saving(const fs::path& file, const SaveOptions& options) {
  if (options.partitions && !has_hdf5_name(file))
    refuse("<<partitions>> applies only to HDF5; let {} end in .h5", file.string());
  if (options.partitions && (*options.partitions < 1 || *options.partitions > kMostPartitions))
    refuse("<<partitions={}>> is out of range; give 1 to {}", *options.partitions, kMostPartitions);
  check_writable(file);
}

void save_and_report(const Call& call, const GraphData& graph, const fs::path& file,
                     const SaveOptions& options, Draft& draft) {
  const Stopwatch clock;
  draft.text = fmt::format("Wrote {} and {} to {}", counted(graph.nodes(), "node"),
                           counted(graph.edges(), "edge"), file.string());
  if (has_hdf5_name(file)) {
    const std::uint64_t count = options.partitions.value_or(default_partitions(graph));
    write_graph_file(graph, file, count);
    draft.text += ", in " + counted(count, "partition");
    draft.run["partitions"] = count;
  } else {
    write_edge_list(graph, file, call.callbacks);
  }
  draft.text += ".\n";
  draft.run["output"] = file.string();
  draft.run["seconds"]["write"] = clock.seconds();
}

}  // namespace

Report Graph::save(const fs::path& file, const SaveOptions& options) const {
  return report_from_root(state_->context, std::nullopt, [&](const Call& call) {
    check_saving(file, options);
    Draft draft = Draft::about(*state_);
    save_and_report(call, state_->data, file, options, draft);
    return draft;
  });
}

Report Graph::describe() const {
  return report_from_root(state_->context, std::nullopt, [&](const Call&) {
    Draft draft = Draft::about(*state_);
    describe_graph(state_->data, draft);
    return draft;
  });
}

Report convert_file(const fs::path& from, const fs::path& to, const ReadOptions& reading,
                    const SaveOptions& saving, const Context& context) {
  return report_from_root(context, reading.memory, [&](const Call& call) {
    if (!has_hdf5_name(to)) refuse("convert writes HDF5; let {} end in .h5", to.string());
    check_saving(to, saving);
    Draft draft;
    save_and_report(call, load_and_report(call, from, reading, draft), to, saving, draft);
    return draft;
  });
}

Report generate_file(const fs::path& to, const GenerateOptions& options, const SaveOptions& saving,
                     const Context& context) {
  return report_from_root(context, std::nullopt, [&](const Call& call) {
    check_generating(call, options);
    check_saving(to, saving);
    const GraphData graph = generate_graph(options, call.callbacks);
    Draft draft;
    draft.add_size(graph);
    draft.json["parameters"] = {{"nodes", options.nodes},
                                {"edges", options.edges},
                                {"exponent", options.exponent},
                                {"seed", options.seed}};
    save_and_report(call, graph, to, saving, draft);
    return draft;
  });
}

Report describe_file(const fs::path& path, const ReadOptions& reading, const Context& context) {
  return report_from_root(context, reading.memory, [&](const Call& call) {
    if (std::error_code ignored; fs::is_directory(path, ignored) && !graph_in_folder(path))
      return describe_checkpoint(path, call.callbacks);
    Draft draft;
    describe_graph(load_and_report(call, path, reading, draft), draft);
    return draft;
  });
}

}  // namespace tcim
