// A comparison in words and in JSON.
#include "library/parameters.hpp"
#include "library/wording.hpp"

namespace tcim {
namespace {

std::uint64_t k_of(const CompareOptions& options) { return options.k.value_or(SelectOptions().k); }

std::string table_of(const CompareOptions& options, const Comparison& comparison) {
  std::vector<std::vector<std::string>> rows{{"contender", "seeds", "gain", "behind"}};
  const double best = comparison.best_possible.value_or(0);
  if (options.budget) rows[0].emplace_back("cost");
  if (best > 0) rows[0].emplace_back("of the best");
  for (const ContenderScore& one : comparison.contenders) {
    rows.push_back({one.name + (one.allowed ? "" : " *"), with_commas(one.seeds.size()),
                    with_error(one.gain, one.standard_error),
                    one.name == comparison.leader ? "" : with_error(one.behind, one.behind_standard_error)});
    if (options.budget)
      rows.back().push_back(std::isnan(one.cost) ? "unknown" : fmt::format("{:.10g}", one.cost));
    if (best > 0) rows.back().push_back(fmt::format("{:.1f}%", 100 * one.gain / best));
  }
  return in_columns(rows);
}

std::string verdict_on(const CompareOptions& options, const ContenderScore& one,
                       const Comparison& comparison) {
  constexpr std::uint64_t kLeastSamples = 100;  // With fewer, the standard error is itself too unsure.
  const std::string& leader = comparison.leader;
  const std::string behind = with_error(one.behind, one.behind_standard_error);
  if (comparison.samples < kLeastSamples || !(one.behind > 2 * one.behind_standard_error))
    return fmt::format("{} and {} are too close to tell apart: they differ by {}.\n", one.name, leader,
                       behind);
  return fmt::format("{} {}s {} {} than {}.\n", one.name, verb_of(options), behind,
                     options.values ? "less in value" : "fewer nodes", leader);
}

std::string sentences_on(const CompareOptions& options, const Comparison& comparison) {
  std::string text;
  for (const ContenderScore& one : comparison.contenders) {
    if (one.name != comparison.leader) continue;
    text += fmt::format("{} {}s {}{} {}.\n", one.name, verb_of(options),
                        comparison.contenders.size() > 1 ? "the most: " : "",
                        with_error(one.gain, one.standard_error), unit_of(options));
  }
  for (const ContenderScore& one : comparison.contenders) {
    if (one.name != comparison.leader) text += verdict_on(options, one, comparison);
  }
  if (const std::optional<double> best = comparison.best_possible) {
    text += fmt::format("Proved: no {} can {} more than {} {}.\n", allowed_sets(options, k_of(options)),
                        verb_of(options), amount(*best, *best, true), unit_of(options));
  }
  for (const ContenderScore& one : comparison.contenders) {
    if (one.allowed) continue;
    text += fmt::format(
        "* {} is not allowed: it {}.\n", one.name,
        one.cost > options.budget.value_or(0) ? "is over the budget" : "has a node that may not be picked");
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
  return json;
}

}  // namespace

Report Comparison::report(const Graph& graph, const CompareOptions& options) const {
  const GraphState& state = GraphState::of(graph);
  ReportBuilder builder = ReportBuilder::about(state);
  add_parameters(state, options, builder);
  Json& json = builder.json;
  if (best_possible && !options.budget) json["parameters"]["k"] = k_of(options);
  for (const ContenderScore& one : contenders)
    json["contenders"].push_back(json_of(one, options.budget.has_value()));
  json["leader"] = leader;
  json["samples"] = samples;
  if (best_possible) json["best_possible"] = *best_possible;
  builder.run["seconds"].update({{"select", effort.select_seconds}, {"sample", effort.sample_seconds}});

  builder.text = fmt::format(
      "{} {} on {} and {} ({}{})\n\n{}\n{}Each ± is one standard error, from {}.\n",
      counted(contenders.size(), "seed set"), rival_in_words(options, builder.size_of_list("rival")),
      counted(graph.nodes(), "node"), counted(graph.edges(), "directed edge"), options.model->name(),
      timing_in_words(options.diffusion, options.head_start, options.deadline), table_of(options, *this),
      sentences_on(options, *this), counted(samples, "sample"));
  builder.text += assumption_of(state);
  return builder.finish(state.context, effort);
}

}  // namespace tcim
