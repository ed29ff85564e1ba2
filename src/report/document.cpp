#include "report/document.hpp"

#include "base/simd.hpp"
#include "io/nodes/node_file.hpp"
#include "report/wording.hpp"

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
  run["seconds"]["total"] = earlier.total_seconds + effort.total_seconds;
  if (effort.device_start_seconds > 0) run["seconds"]["device_start"] = effort.device_start_seconds;
  Report report{escaped(text), json.empty() ? "{" : text_of(json)};
  for (const auto& [name, nodes] : lists) fill_in(report.json, name, nodes, labels);
  if (!json.empty()) report.json.replace(report.json.size() - 2, 2, ",");
  // It comes last, so that the peak includes the report itself.
  Json last;
  last["run"] = {{"version", TCIM_VERSION},
                 {"ranks", context.cluster->ranks()},
                 {"threads", effort.threads},
                 {"least_threads", effort.least_threads},
                 {"parallel_seconds", earlier.parallel_seconds + effort.parallel_seconds},
                 {"machines", context.cluster->machines()},
                 {"simd", simd_name()},
                 {"device", effort.device},
                 {"device_samples", effort.device_samples},
                 {"peak_bytes", std::max(effort.peak_bytes, peak_bytes())},
                 {"collectives", effort.collectives},
                 {"collective_bytes", effort.collective_bytes}};
  last["run"].update(run);
  report.json.append(text_of(last), 1) += '\n';
  return report;
}

namespace {

// Quotes by RFC 4180 where it must, and puts a ' before what a spreadsheet would run as a formula.
std::string csv_field(std::string_view text) {
  // Some locales split at semicolons, and some imports at tabs. A row that starts with # or % is a comment.
  const bool needs_quotes =
      text.find_first_of(",;\"\t\r\n") != std::string_view::npos || text.find_first_of("#%") == 0;
  std::string field = needs_quotes ? "\"" : "";
  if (looks_like_formula(text)) field += '\'';
  for (const char character : text) field.append(character == '"' ? 2 : 1, character);
  if (needs_quotes) field += '"';
  return field;
}

}  // namespace

void write_gains(const Selection& selection, const Document& document, OutputFile& file) {
  const Asked asked(document);
  std::string text = fmt::format("seed,gain,{}{}\r\n", asked.words.total, asked.has("budget") ? ",cost" : "");
  double so_far = std::max(0.0, selection.spread - selection.gain);
  for (std::size_t i = 0; i < selection.seeds.size(); ++i) {
    so_far += selection.gains[i];
    text += fmt::format("{},{},{}{}\r\n", csv_field(selection.seeds[i]), selection.gains[i], so_far,
                        asked.has("budget") ? fmt::format(",{}", selection.costs[i]) : "");
  }
  file.write(text);
}

void write_curves(const Comparison& comparison, const Document& document, OutputFile& file) {
  const Asked asked(document);
  file.write(fmt::format("name,k,seed,gain,standard_error{}\r\n", asked.has("budget") ? ",cost" : ""));
  for (const ContenderScore& one : comparison.contenders) {
    std::string text;
    double spent = 0;
    for (std::size_t i = 0; i < one.seeds.size(); ++i) {
      if (asked.has("budget")) spent += one.costs[i];
      const std::string cost = std::isnan(spent) ? "," : fmt::format(",{:.15g}", spent);
      text += fmt::format("{},{},{},{},{}{}\r\n", csv_field(one.name), i + 1, csv_field(one.seeds[i]),
                          one.curve[i], one.curve_standard_error[i], asked.has("budget") ? cost : "");
    }
    file.write(text);
  }
}

// It writes in parts, because the whole table may be far larger than the graph.
void write_adoption(const Evaluation& evaluation, OutputFile& file) {
  std::string text = "label,ours,rival,gain\r\n";
  for (const Adoption& node : evaluation.adoption) {
    text += fmt::format("{},{},{},{}\r\n", csv_field(node.label), node.ours, node.rival, node.gain);
    if (text.size() > 1 << 20) {
      file.write(text);
      text.clear();
    }
  }
  file.write(text);
}

void write_timeline(const Evaluation& evaluation, OutputFile& file) {
  std::string text = "time,ours,rival,rival_before\r\n";
  for (const auto [time, ours, rival, before] : evaluation.timeline)
    text += fmt::format("{},{},{},{}\r\n", time, ours, rival, before);
  file.write(text);
}

}  // namespace tcim
