#include "library/report_builder.hpp"

#include "base/simd.hpp"
#include "base/text.hpp"

namespace tcim {

ReportBuilder ReportBuilder::about(const GraphState& graph) {
  ReportBuilder builder;
  const GraphShape shape = GraphShape::of(graph.data);
  builder.add_size(shape);
  builder.add_reading(shape, graph.data.report, graph.input, graph.load_seconds);
  builder.run["graph_bytes"] = graph.data.bytes();
  builder.run["placement"] = graph.data.partitioning ? "partitioned" : "replicated";
  builder.earlier_seconds = graph.load_seconds;
  return builder;
}

void ReportBuilder::add_size(const GraphShape& shape) {
  json["graph"] = {{"nodes", shape.nodes}, {"edges", shape.edges}};
}

void ReportBuilder::add_reading(const GraphShape& shape, const ReadReport& report, const std::string& input,
                                double seconds) {
  if (!input.empty()) run["input"] = input;
  run["read"] = {{"format", report.format},
                 {"directed", report.directed},
                 {"probability", report.probability_rule},
                 {"merged_repeats", report.merged_repeats},
                 {"dropped_self_loops", report.dropped_self_loops}};
  if (shape.lengths.exists()) run["read"]["lengths"] = true;
  run["graph_bytes"] = shape.bytes();
  run["seconds"]["load"] = seconds;
}

Report ReportBuilder::finish(const Context& context, const Effort& effort) {
  run["seconds"]["total"] = earlier_seconds + effort.total_seconds;
  json["run"] = {{"version", TCIM_VERSION},
                 {"ranks", context.cluster->ranks()},
                 {"machines", context.cluster->machines()},
                 {"simd", simd_name()},
                 {"peak_bytes", effort.peak_bytes},
                 {"collectives", effort.collectives},
                 {"collective_bytes", effort.collective_bytes}};
  json["run"].update(run);
  return {escaped(text), json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'};
}

}  // namespace tcim
