// An evaluation in words and in JSON.
#include "report/shares_report.hpp"
#include "report/wording.hpp"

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

double share_of(const Asked& asked, const GroupScore& group) {
  return (asked.is_for_us ? group.spread : group.value - group.rival_spread) / group.value;
}

std::string groups_in_words(const Asked& asked, std::vector<GroupScore> groups, bool shows_gain) {
  constexpr std::size_t kMostShown = 12;
  const std::size_t all = groups.size();
  if (all > kMostShown) {
    std::ranges::stable_sort(
        groups, {}, [&](const GroupScore& group) { return group.value > 0 ? share_of(asked, group) : 2; });
    groups.resize(kMostShown);
  }
  std::vector<std::vector<std::string>> rows{{"group", "nodes", "ours"}};
  if (asked.rivals > 0) rows[0].emplace_back("the rival's");
  if (shows_gain) rows[0].push_back(lower_case(asked.words.gain));
  for (const GroupScore& group : groups) {
    const auto with_share = [&](double part) {
      return fmt::format("{:.2f} ({:4.1f}%)", part, group.value > 0 ? 100 * part / group.value : 0);
    };
    rows.push_back(
        {group.name.empty() ? "(no group)" : group.name, with_commas(group.size), with_share(group.spread)});
    if (asked.rivals > 0) rows.back().push_back(with_share(group.rival_spread));
    if (shows_gain) rows.back().push_back(with_share(group.gain));
  }
  return '\n' + in_columns(rows) +
         (all > kMostShown
              ? fmt::format("  These fare worst of {}; the JSON has all.\n", counted(all, "group"))
              : "");
}

std::string text_of(const GraphState& graph, const Document& document, const Asked& asked, std::size_t all,
                    std::size_t own, const Evaluation& result) {
  const auto line = [&](std::string_view what, double amount, const std::string& seeds, double standard_error,
                        std::vector<double> Quantiles::*range) {
    const std::string error =
        std::isnan(standard_error)
            ? "one run gives no standard error"
            : "standard error " + (standard_error > 0 ? rounded_by(standard_error, standard_error) : "0");
    return fmt::format("{:<15} {} {} from {} ({}){}\n", std::string(what) + ':',
                       rounded_by(amount, standard_error), asked.unit, seeds, error,
                       result.quantiles ? range_in_words((*result.quantiles).*range) : "");
  };
  std::string text;
  if (all > 0 || asked.rivals == 0)
    text = line("Our spread", result.spread, counted(all, "seed"), result.standard_error, &Quantiles::spread);
  if (asked.rivals > 0) {
    text += line("Rival's spread", result.rival_spread,
                 counted(asked.rivals, asked.has("rival_chances") ? "suspected seed" : "seed"),
                 result.rival_standard_error, &Quantiles::rival_spread);
  }
  // Otherwise the gain is the spread itself.
  const bool removes = asked.has("remove");
  const bool shows_gain = (all > own || removes) && (!asked.is_for_us || own > 0);
  const std::string cause = !removes    ? counted(all - own, "seed")
                            : all > own ? counted(all - own, "seed") + " and the removal"
                                        : "the removal";
  if (shows_gain) {
    text += line(asked.words.gain, result.gain, cause, result.gain_standard_error, &Quantiles::gain);
  }
  if (removes ? asked.rivals > 0 : all > own && !asked.is_for_us) {
    text += fmt::format("Without {}, the rival would reach {} {}.\n",
                        !removes    ? "the new seeds"
                        : all > own ? "the new seeds and the removal"
                                    : cause,
                        rounded_by(result.rival_spread_before, result.rival_standard_error), asked.unit);
  }
  if (all > own) text += asked.seed_value(result.seed_value);
  if (asked.has("costs")) {
    const auto unpriced = std::ranges::count_if(result.costs, [](double cost) { return std::isnan(cost); });
    text += unpriced > 0 ? fmt::format("The cost is not known, as no price is given for {}.\n",
                                       counted(unpriced, "seed"))
                         : fmt::format("The seeds cost {:.10g}.\n", result.cost);
  }
  text += fmt::format(
      "Mean of {} under the {} model{}, on a graph of {}.\n",
      result.samples ? counted(*result.samples, "reverse sample") : counted(result.runs, "simulation"),
      asked.name("model"), asked.timing(), counted(graph.data.nodes(), "node"));
  text += assumption_of(graph, document);
  text += shares_in_words(graph.data, asked, {}, result.scenarios, result.worst, all - own);
  return asked.has("groups") ? text + groups_in_words(asked, result.groups, shows_gain) : text;
}

}  // namespace

void describe(const Evaluation& result, const GraphState& state, std::size_t seeds, std::size_t own,
              Document& document) {
  const Asked asked(document);
  Json& json = document.json;
  json["parameters"]["runs"] = result.runs;
  if (result.samples)
    json["parameters"].update({{"method", "reverse-samples"}, {"samples", *result.samples}});
  json["gain"] = result.gain;
  json["gain_standard_error"] = result.gain_standard_error;
  if (!asked.is_for_us || asked.has("remove")) json["rival_spread_before"] = result.rival_spread_before;
  json["spread"] = result.spread;
  json["standard_error"] = result.standard_error;
  json["rival_spread"] = result.rival_spread;
  json["rival_standard_error"] = result.rival_standard_error;
  json["runs"] = result.runs;
  json["seed_value"] = result.seed_value;
  if (asked.has("costs")) json.update(Json{{"costs", result.costs}, {"cost", result.cost}});
  if (result.quantiles) {
    json["quantiles"] = {{"levels", result.quantiles->levels},
                         {"gain", result.quantiles->gain},
                         {"spread", result.quantiles->spread},
                         {"rival_spread", result.quantiles->rival_spread}};
    if (result.quantiles->gain.empty()) json["quantiles"].erase("gain");
  }
  for (const GroupScore& group : result.groups) {
    json["groups"].push_back({{"name", group.name},
                              {"size", group.size},
                              {"spread", group.spread},
                              {"rival_spread", group.rival_spread},
                              {"gain", group.gain}});
    if (asked.has("values")) json["groups"].back()["value"] = group.value;
    if (group.value > 0) json["groups"].back()["share"] = share_of(asked, group);
  }
  add_shares({}, result.scenarios, result.worst, json);
  document.run["seconds"]["simulate"] = result.effort.total_seconds;
  document.text = text_of(state, document, asked, seeds, own, result);
}

}  // namespace tcim
