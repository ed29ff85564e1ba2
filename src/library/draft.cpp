#include "library/draft.hpp"

#include "base/simd.hpp"
#include "base/text.hpp"

namespace tcim {

Draft Draft::about(const GraphState& graph) {
  Draft draft;
  draft.add_size(graph.data);
  draft.add_reading(graph.data, graph.input, graph.load_seconds);
  draft.earlier_seconds = graph.load_seconds;
  return draft;
}

void Draft::add_size(const GraphData& graph) {
  json["graph"] = {{"nodes", graph.nodes()}, {"edges", graph.edges()}};
}

void Draft::add_reading(const GraphData& graph, const std::string& input, double seconds) {
  if (!input.empty()) run["input"] = input;
  run["read"] = {{"format", graph.report.format},
                 {"directed", graph.report.directed},
                 {"probability", graph.report.probability_rule},
                 {"merged_repeats", graph.report.merged_repeats},
                 {"dropped_self_loops", graph.report.dropped_self_loops}};
  if (graph.length_scale.exists()) run["read"]["lengths"] = true;
  run["graph_bytes"] = graph.bytes();
  run["seconds"]["load"] = seconds;
}

Report Draft::finish(const Context& context, const Effort& effort) {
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
