// A comparison in words and in JSON.
#include "report/shares_report.hpp"
#include "report/wording.hpp"

namespace tcim {
namespace {

std::string table_of(const Asked& asked, const Comparison& comparison) {
  std::vector<std::vector<std::string>> rows{{"contender", "seeds", "gain", "behind"}};
  const double best = comparison.best_possible.value_or(0);
  if (asked.has("budget")) rows[0].emplace_back("cost");
  if (best > 0) rows[0].emplace_back("of the best");
  if (comparison.contenders[0].worst)
    rows[0].insert(rows[0].end(), {"worst share", asked.has("scenarios") ? "in scenario" : "in group"});
  for (const ContenderScore& one : comparison.contenders) {
    rows.push_back({one.name + (one.allowed ? "" : " *"), with_commas(one.seeds.size()),
                    with_error(one.gain, one.standard_error),
                    one.name == comparison.leader ? "" : with_error(one.behind, one.behind_standard_error)});
    if (asked.has("budget"))
      rows.back().push_back(std::isnan(one.cost) ? "unknown" : fmt::format("{:.10g}", one.cost));
    if (best > 0) rows.back().push_back(fmt::format("{:.1f}%", 100 * one.gain / best));
    if (one.worst)
      rows.back().insert(rows.back().end(),
                         {fmt::format("{:.3g}%", 100 * one.worst->share), one.worst->name});
  }
  return in_columns(rows);
}

std::string verdict_on(const Asked& asked, const ContenderScore& one, const Comparison& comparison) {
  constexpr std::uint64_t kLeastSamples = 100;  // With fewer, the standard error is itself too unsure.
  const std::string& leader = comparison.leader;
  const std::string behind = with_error(one.behind, one.behind_standard_error);
  if (comparison.samples < kLeastSamples || !(one.behind > 2 * one.behind_standard_error))
    return fmt::format("{} and {} are too close to tell apart: they differ by {}.\n", one.name, leader,
                       behind);
  return fmt::format("{} {}s {} {} than {}.\n", one.name, asked.verb, behind,
                     asked.has("values") ? "less in value" : "fewer nodes", leader);
}

std::string sentences_on(const Asked& asked, const Comparison& comparison) {
  std::string text =
      asked.has("scenarios") ? "The gains, and the best, are those of the first scenario.\n" : "";
  for (const ContenderScore& one : comparison.contenders) {
    if (one.name != comparison.leader) continue;
    text += fmt::format("{} {}s {}{} {}.\n", one.name, asked.verb,
                        comparison.contenders.size() > 1 ? "the most: " : "",
                        with_error(one.gain, one.standard_error), asked.unit);
  }
  for (const ContenderScore& one : comparison.contenders) {
    if (one.name != comparison.leader) text += verdict_on(asked, one, comparison);
  }
  if (comparison.contenders[0].worst && comparison.contenders.size() > 1) {
    const auto worst_share = [](const ContenderScore& one) { return one.worst.value().share; };
    const ContenderScore& safest = *std::ranges::max_element(comparison.contenders, {}, worst_share);
    text += fmt::format("{} does best in its worst {}, with a share of {:.3g}%.\n", safest.name,
                        asked.has("scenarios") ? "scenario" : "group", 100 * worst_share(safest));
  }
  if (const std::optional<double> best = comparison.best_possible) {
    text += fmt::format("Proved: no {} can {} more than {} {}.\n", asked.allowed_sets(asked.count("k")),
                        asked.verb, amount(*best, *best, true), asked.unit);
  }
  for (const ContenderScore& one : comparison.contenders) {
    if (one.allowed) continue;
    text += fmt::format(
        "* {} is not allowed: it {}.\n", one.name,
        one.cost > asked.number("budget") ? "is over the budget" : "has a node that may not be picked");
  }
  return text;
}

Json json_of(const ContenderScore& one, bool has_costs) {
  Json json{
      {"name", one.name}, {"seeds", one.seeds}, {"gain", one.gain}, {"standard_error", one.standard_error}};
  if (has_costs) json.update(Json{{"costs", one.costs}, {"cost", one.cost}});
  json.update(Json{{"allowed", one.allowed},
                   {"behind", one.behind},
                   {"behind_standard_error", one.behind_standard_error},
                   {"curve", one.curve},
                   {"curve_standard_error", one.curve_standard_error}});
  add_shares(one.groups, one.scenarios, one.worst, json);
  return json;
}

}  // namespace

void describe(const Comparison& comparison, const GraphState& state, Document& document) {
  const GraphData& graph = state.data;
  const Asked asked(document);
  Json& json = document.json;
  for (const ContenderScore& one : comparison.contenders)
    json["contenders"].push_back(json_of(one, asked.has("budget")));
  json["leader"] = comparison.leader;
  json["samples"] = comparison.samples;
  if (comparison.best_possible) json["best_possible"] = *comparison.best_possible;
  document.run["seconds"].update(
      {{"select", comparison.effort.select_seconds}, {"sample", comparison.effort.sample_seconds}});

  document.text = fmt::format("{} {} on {} and {} ({}{})\n\n{}\n{}Each ± is one standard error, from {}.\n",
                              counted(comparison.contenders.size(), "seed set"), asked.against(),
                              counted(graph.nodes(), "node"), counted(graph.edges(), "directed edge"),
                              asked.name("model"), asked.timing(), table_of(asked, comparison),
                              sentences_on(asked, comparison), counted(comparison.samples, "sample"));
  document.text += assumption_of(state, document);
}

}  // namespace tcim
