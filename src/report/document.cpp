#include "report/document.hpp"

#include "base/simd.hpp"
#include "base/text.hpp"

namespace tcim {
namespace {

std::string text_of(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace); }

// Writes a list of the parameters between the empty brackets that `text` has for it.
void fill_in(std::string& text, std::string_view name, const NodeSet& nodes, const Labels& labels) {
  const std::string opening = fmt::format("\n    \"{}\": [", name);
  const std::size_t place = text.find(opening) + opening.size();
  const std::string rest = text.substr(place);
  const auto line_of = [&](NodeId node) { return "\n      " + text_of(Json(labels[node])) + ','; };
  // The spare room is for `run`, so that the text is never copied.
  std::size_t size = text.size() + (1 << 16);
  for (const NodeId node : nodes.members()) size += line_of(node).size();
  text.resize(place);
  text.reserve(size);
  for (const NodeId node : nodes.members()) text += line_of(node);
  text.pop_back();
  text.append("\n    ").append(rest);
}

}  // namespace

void Document::add_size(const GraphShape& shape) {
  json["graph"] = {{"nodes", shape.nodes}, {"edges", shape.edges}};
}

void Document::add_reading(const GraphShape& shape, const ReadReport& report, const std::string& input,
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

Report Document::finish(const Context& context, const Effort& effort) {
  run["seconds"]["total"] = earlier_seconds + effort.total_seconds;
  Report report{escaped(text), json.empty() ? "{" : text_of(json)};
  for (const auto& [name, nodes] : lists) fill_in(report.json, name, nodes, labels);
  if (!json.empty()) report.json.replace(report.json.size() - 2, 2, ",");
  // It comes last, so that the peak includes the report itself.
  Json last;
  last["run"] = {{"version", TCIM_VERSION},
                 {"ranks", context.cluster->ranks()},
                 {"threads", effort.threads},
                 {"parallel_seconds", effort.parallel_seconds},
                 {"machines", context.cluster->machines()},
                 {"simd", simd_name()},
                 {"peak_bytes", std::max(effort.peak_bytes, peak_bytes())},
                 {"collectives", effort.collectives},
                 {"collective_bytes", effort.collective_bytes}};
  last["run"].update(run);
  report.json.append(text_of(last), 1) += '\n';
  return report;
}

}  // namespace tcim
