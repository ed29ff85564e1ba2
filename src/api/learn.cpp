// learn: from the options to a log, and from the fit to a graph and its file.
#include <unistd.h>

#include "api/documents.hpp"
#include "api/entry.hpp"
#include "io/hdf5/graph_file.hpp"
#include "io/tables/times.hpp"
#include "learning/learner.hpp"

namespace tcim {
namespace {

void check_learning(const Call& call, const LearnOptions& options, const std::filesystem::path& source) {
  options_of(options).check();
  if (!options.window.empty() && !parse_duration(options.window))
    refuse(
        "<<window={}>> is no length of time; give a number above 0, or for dates one such as 90s, 30min, "
        "36h, 7d or 2w",
        excerpt(options.window));
  if (!options.log_columns.empty() && options.log_columns.size() != 3)
    refuse("<<log_columns>> takes ITEM,USER,TIME, not {}", counted(options.log_columns.size(), "column"));
  call.cluster.on_root([&] {
    if (options.log != "-" && access(options.log.c_str(), R_OK) != 0)
      refuse("cannot read the log '{}': {}; give <<log>> a table of adoptions", options.log.string(),
             system_reason());
    if (options.out.empty()) return;
    for (const std::filesystem::path& input : {options.log, source}) {
      if (!input.empty() && would_change(options.out, input))
        refuse("writing {} would change {}; choose another file", options.out.string(), input.string());
    }
    if (is_listed(lower_case(options.out.extension().string()),
                  ".gz .bz2 .xz .zst .zip .json .xlsx .parquet"))
      refuse("the graph is written as HDF5 or as plain CSV; let {} end in .h5 or .csv", options.out.string());
    check_writable(options.out);
    OutputFile::remove_leftovers_of(options.out);
  });
}

AdoptionLog shared_log(const Call& call, const GraphState& graph, const LearnOptions& options) {
  AdoptionLog log;
  work_on_root(call, [&] {
    Callbacks callbacks = call.callbacks;
    callbacks.progress = [&](const Progress& read) {
      call.progress("reading the log", read.done, read.total);
    };
    Origin origin{callbacks, input_name(options.log), graph.reading.encoding};
    TextInput input(open_file(options.log, origin), origin);
    log = read_log(input, graph.data, options.log_columns, options.seed);
  });
  call.cluster.broadcast(log.adoptions);
  call.cluster.broadcast_value(log.items);
  call.cluster.broadcast_value(log.unknown_users);
  call.cluster.broadcast_value(log.has_dates);
  return log;
}

double window_of(const LearnOptions& options, const AdoptionLog& log) {
  const std::optional<Time> window = parse_duration(options.window);
  if (window && (window->kind != Time::Number) != log.has_dates) {
    refuse("the log's times are {}, so give <<window>> {}", log.has_dates ? "dates" : "numbers",
           log.has_dates ? "a unit, as in 90s, 30min, 36h, 7d or 2w" : "a number in their own unit");
  }
  return window ? window->value : HUGE_VAL;
}

// The probabilities tell of the log, so they are for those who may read both it and the graph.
Readers readers_of_both(const Readers& graph, const Readers& log) {
  const Readers& narrower = graph.includes_others ? log : graph;
  const bool is_one_group = graph.includes_others || log.includes_others || graph.group == log.group;
  return {graph.includes_group && log.includes_group && is_one_group,
          graph.includes_others && log.includes_others, narrower.group};
}

void write_learned(const Call& call, const LearnedGraph& learned, const std::filesystem::path& out) {
  const GraphStreams streams = GraphStreams::of(learned.graph);
  if (has_hdf5_name(out))
    return write_graph_file(streams, out, default_partitions(streams.shape), learned.graph.readers);
  OutputFile file(out, learned.graph.readers);
  write_learned_edges(call, learned.graph, learned.trials, file);
  file.commit();
}

}  // namespace

void LearnOptions::check(const Context& context) const {
  run_call(context, [&](const Call& call) { check_learning(call, *this, {}); });
}

Learning learn(const Graph& graph, const LearnOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Learning learning{graph};
  const auto run = [&](const Call& call) {
    check_learning(call, options, state.source);
    if (state.data.partitioning)
      refuse("learning needs the whole graph on each machine; pass <<placement=replicated>>");
    const MemoryAdvice advice(
        call,
        "learning takes each rank about 12 bytes for each edge, 100 for each node and 100 for each "
        "adoption: allow more, use one rank on each machine, or keep fewer items");
    const AdoptionLog log = shared_log(call, state, options);
    learning.read_seconds = clock.seconds();
    const bool is_settled = state.reading.directed || state.reading.reverse || !state.data.report.directed;
    LearnedGraph learned = learn_probabilities(
        call, state.data, log, {window_of(options, log), options.strength, !is_settled}, learning);
    work_on_root(call, [&] {
      learned.graph.readers = readers_of_both(state.data.readers, Readers::of(options.log));
      if (!options.out.empty()) write_learned(call, learned, options.out);
    });
    auto made = std::make_shared<GraphState>(GraphState{state.context});
    made->data = share_from_root(call, learned.graph);
    made->data.report = learned.graph.report;
    made->data.readers = learned.graph.readers;
    broadcast_report(call.cluster, made->data.report);
    made->source = state.source;
    made->reading.encoding = state.reading.encoding;
    learning.graph = GraphState::as_graph(made);
    complete_effort(call.cluster, clock.seconds(), learning.effort);
  };
  run_call(state.context, run, {options.memory, {{options.threads, true}}});
  return learning;
}

Report Learning::report(const Graph& given, const LearnOptions& options) const {
  return document_of(*this, GraphState::of(given), options).finish(GraphState::of(given).context, effort);
}

}  // namespace tcim
