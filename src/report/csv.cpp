#include <cmath>

#include "base/text.hpp"
#include "io/nodes/node_file.hpp"
#include "report/wording.hpp"

namespace tcim {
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
