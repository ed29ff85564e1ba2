// What was learned from a log, in words and in JSON, and its graph as CSV.
#include "io/graphs/text_graphs.hpp"
#include "learning/learner.hpp"
#include "report/wording.hpp"

namespace tcim {
namespace {

std::string held_out_text(const Learning& learning) {
  if (learning.held_out.empty()) {
    return fmt::format(
        "Nothing was held out, as the log has under {} items. So neither the fit nor the edges' direction "
        "was "
        "checked.\n",
        kLeastItemsToHoldOut);
  }
  std::vector<std::vector<std::string>> rows{{"on held-out items", "log-likelihood", "AUC"}};
  for (const HeldOutScore& score : learning.held_out)
    rows.push_back({score.name, fmt::format("{:.4g}", score.log_likelihood),
                    std::isnan(score.auc) ? "none" : fmt::format("{:.3f}", score.auc)});
  const bool helps = learning.held_out.front().log_likelihood > learning.held_out.back().log_likelihood;
  return in_columns(rows) +
         (helps ? "\nThe graph predicts who adopts better than each user's own rate does.\n"
                : "\nThe graph predicts who adopts no better than each user's own rate does, so do not trust "
                  "seeds that are picked on it.\n");
}

// As a table's reader gives it back, if the header is kLearnedColumns.
std::string label_in_csv(const Labels& labels, NodeId node) {
  std::string label = labels[node];
  if (labels.all_numbers) return label;
  std::string field = needs_apostrophe(label) ? "\"'" : "\"";
  for (const char character : label) field.append(character == '"' ? 2 : 1, character);
  return field + '"';
}

}  // namespace

void describe(const Learning& learning, const GraphState& graph, Document& document) {
  const auto [items, adoptions, unknown_users, unexposed_share] = learning.log;
  const auto [intercept, in_degree, out_degree, strength] = learning.prior;
  Json& json = document.json;
  json["log"] = {{"items", items},
                 {"adoptions", adoptions},
                 {"unknown_users", unknown_users},
                 {"unexposed_share", unexposed_share}};
  json["outside_rate"] = learning.outside_rate;
  json["prior"] = {
      {"intercept", intercept}, {"in_degree", in_degree}, {"out_degree", out_degree}, {"strength", strength}};
  json["held_out"] = Json::array();
  for (const HeldOutScore& score : learning.held_out) {
    Json deciles = Json::array();
    for (const auto [predicted, observed, exposures] : score.calibration)
      deciles.push_back({{"predicted", predicted}, {"observed", observed}, {"exposures", exposures}});
    json["held_out"].push_back({{"name", score.name},
                                {"log_likelihood", score.log_likelihood},
                                {"auc", score.auc},
                                {"calibration", deciles}});
  }
  document.run["seconds"].update({{"read_log", learning.read_seconds}, {"count", learning.count_seconds}});

  document.text = fmt::format(
      "Learned the probabilities of {} from {} of {} (strength {})\n\n{}{}"
      "No in-neighbour can have caused {:.1f}% of the adoptions. A user adopts an item for reasons outside "
      "the "
      "graph with the chance {:.2g}, and a forecast leaves those adoptions out.\n"
      "The fit shows association, not cause: neighbours may adopt alike because they are alike.\n",
      counted(graph.data.edges(), "directed edge"), counted(adoptions, "adoption"), counted(items, "item"),
      strength, held_out_text(learning),
      unknown_users > 0 ? fmt::format("Left out: {} whom the graph lacks.\n", counted(unknown_users, "user"))
                        : "",
      100 * unexposed_share, learning.outside_rate);
}

void write_learned_edges(const Call& call, const GraphData& graph, std::span<const std::uint32_t> trials,
                         OutputFile& file) {
  const bool has_lengths = graph.length_scale.exists();
  file.write(fmt::format("{}{}\r\n", fmt::join(kLearnedColumns, ","), has_lengths ? ",length" : ""));
  std::vector<bool> is_source(graph.nodes());
  for (const NodeId source : graph.sources) is_source[source] = true;
  const DecimalUnit unit = graph.length_scale.unit();
  const std::uint64_t pieces = (graph.edges() + graph.nodes()) / (1 << 14) + 1;
  const auto make = [&](std::size_t piece, std::string& text) {
    text.clear();
    const IndexRange targets = IndexRange{0, graph.nodes()}.part(piece, pieces);
    for (auto node = static_cast<NodeId>(targets.begin); node < targets.end; ++node) {
      const std::string target = label_in_csv(graph.labels, node);
      if (graph.in_degree(node) == 0 && !is_source[node])
        text += target + (has_lengths ? ",,,,\r\n" : ",,,\r\n");
      for (std::uint64_t edge = graph.offsets[node]; edge < graph.offsets[node + 1]; ++edge) {
        fmt::format_to(std::back_inserter(text), "{},{},{},{}{}\r\n",
                       label_in_csv(graph.labels, graph.sources[edge]), target, graph.probabilities[edge],
                       trials[edge], has_lengths ? fmt::format(",{}", unit.times(graph.lengths[edge])) : "");
      }
    }
  };
  std::uint64_t done = 0;
  make_and_take<std::string>(pieces, make, [&](const std::string& text) {
    file.write(text);
    call.progress("writing", ++done, pieces);
  });
}

}  // namespace tcim
