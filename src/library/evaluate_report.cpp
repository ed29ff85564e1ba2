// An evaluation in words and in JSON.
#include "library/parameters.hpp"
#include "library/wording.hpp"

namespace tcim {
namespace {

// Such as "; in 9 runs of 10, between 34 and 427". It is empty if the runs hardly differ.
std::string range_in_words(std::span<const double> quantiles) {
  if (quantiles.empty() || quantiles.front() == quantiles.back()) return "";
  const auto shown = [decimals = decimals_for(quantiles.back() - quantiles.front(), 0)](double amount) {
    return fmt::format("{:.{}f}", amount, amount == std::floor(amount) ? 0 : decimals);
  };
  return fmt::format("; in 9 runs of 10, between {} and {}", shown(quantiles.front()),
                     shown(quantiles.back()));
}

std::string groups_in_words(const EvaluateOptions& options, std::vector<GroupScore> groups, bool has_rival,
                            bool shows_gain) {
  constexpr std::size_t kMostShown = 12;
  const std::size_t all = groups.size();
  if (all > kMostShown) {
    const bool is_for_us = objective_of(options).counts(false);
    std::ranges::stable_sort(groups, {}, [&](const GroupScore& group) {
      return group.value > 0 ? (is_for_us ? group.spread : group.value - group.rival_spread) / group.value
                             : 2;
    });
    groups.resize(kMostShown);
  }
  std::vector<std::vector<std::string>> rows{{"group", "nodes", "ours"}};
  if (has_rival) rows[0].emplace_back("the rival's");
  if (shows_gain) rows[0].push_back(lower_case(objective_of(options).words.gain));
  for (const GroupScore& group : groups) {
    const auto with_share = [&](double part) {
      return fmt::format("{:.2f} ({:4.1f}%)", part, group.value > 0 ? 100 * part / group.value : 0);
    };
    rows.push_back(
        {group.name.empty() ? "(no group)" : group.name, with_commas(group.size), with_share(group.spread)});
    if (has_rival) rows.back().push_back(with_share(group.rival_spread));
    if (shows_gain) rows.back().push_back(with_share(group.gain));
  }
  return '\n' + in_columns(rows) +
         (all > kMostShown
              ? fmt::format("  These fare worst of {}; the JSON has all.\n", counted(all, "group"))
              : "");
}

std::string text_of(const GraphState& graph, const EvaluateOptions& options, std::size_t rivals,
                    const Evaluation& result) {
  const auto line = [&](std::string_view what, double amount, const std::string& seeds, double standard_error,
                        std::vector<double> Quantiles::*range) {
    const std::string error =
        std::isnan(standard_error)
            ? "one run gives no standard error"
            : "standard error " + (standard_error > 0 ? rounded_by(standard_error, standard_error) : "0");
    return fmt::format("{:<15} {} {} from {} ({}){}\n", std::string(what) + ':',
                       rounded_by(amount, standard_error), unit_of(options), seeds, error,
                       result.quantiles ? range_in_words((*result.quantiles).*range) : "");
  };
  const NodeSet own = graph.nodes_named(options.own, "own seeds");
  const std::size_t all = own.with(graph.nodes_named(options.seeds, "seeds").members()).size();
  std::string text;
  if (all > 0 || rivals == 0)
    text = line("Our spread", result.spread, counted(all, "seed"), result.standard_error, &Quantiles::spread);
  if (rivals > 0) {
    text += line("Rival's spread", result.rival_spread,
                 counted(rivals, is_suspected(options) ? "suspected seed" : "seed"),
                 result.rival_standard_error, &Quantiles::rival_spread);
  }
  // Otherwise the gain is the spread itself.
  const bool shows_gain =
      all > own.size() && (options.objective != Objective::Spread || !options.own.empty());
  if (shows_gain) {
    text += line(objective_of(options).words.gain, result.gain, counted(all - own.size(), "seed"),
                 result.gain_standard_error, &Quantiles::gain);
  }
  if (all > own.size()) {
    text += objective_of(options).remark_on(result, unit_of(options)) +
            seed_value_in_words(options, result.seed_value);
  }
  if (options.costs) {
    const auto unpriced = std::ranges::count_if(result.costs, [](double cost) { return std::isnan(cost); });
    text += unpriced > 0 ? fmt::format("The cost is not known, as no price is given for {}.\n",
                                       counted(unpriced, "seed"))
                         : fmt::format("The seeds cost {:.10g}.\n", result.cost);
  }
  text += fmt::format(
      "Mean of {} under the {} model{}, on a graph of {}.\n",
      result.samples ? counted(*result.samples, "reverse sample") : counted(options.runs, "simulation"),
      options.model->name(), timing_in_words(options.diffusion, options.head_start, options.deadline),
      counted(graph.data.nodes(), "node"));
  text += assumption_of(graph);
  return options.groups ? text + groups_in_words(options, result.groups, rivals > 0, shows_gain) : text;
}

}  // namespace

Report Evaluation::report(const Graph& graph, const EvaluateOptions& options) const {
  const GraphState& state = GraphState::of(graph);
  ReportBuilder builder = ReportBuilder::about(state);
  add_parameters(state, options, builder);
  Json& json = builder.json;
  if (samples) json["parameters"].update({{"method", "reverse-samples"}, {"samples", *samples}});
  json["gain"] = gain;
  json["gain_standard_error"] = gain_standard_error;
  for (const auto& [name, amount] : objective_of(options).fields_of(*this)) json[name] = amount;
  json["spread"] = spread;
  json["standard_error"] = standard_error;
  json["rival_spread"] = rival_spread;
  json["rival_standard_error"] = rival_standard_error;
  json["runs"] = options.runs;
  json["seed_value"] = seed_value;
  if (options.costs) json.update(Json{{"costs", costs}, {"cost", cost}});
  if (quantiles) {
    json["quantiles"] = {{"levels", quantiles->levels},
                         {"gain", quantiles->gain},
                         {"spread", quantiles->spread},
                         {"rival_spread", quantiles->rival_spread}};
    if (quantiles->gain.empty()) json["quantiles"].erase("gain");
  }
  for (const GroupScore& group : groups) {
    json["groups"].push_back({{"name", group.name},
                              {"size", group.size},
                              {"spread", group.spread},
                              {"rival_spread", group.rival_spread},
                              {"gain", group.gain}});
    if (options.values) json["groups"].back()["value"] = group.value;
  }
  builder.run["seconds"]["simulate"] = effort.total_seconds;
  builder.text = text_of(state, options, builder.size_of_list("rival"), *this);
  return builder.finish(state.context, effort);
}

}  // namespace tcim
