// The shares of groups and scenarios, in words and in JSON.
#pragma once

#include "report/wording.hpp"

namespace tcim {

inline void add_shares(std::span<const Share> groups, std::span<const Share> scenarios,
                       const std::optional<Worst>& worst, Json& json) {
  const auto add = [&](const char* list, const Share& one, Json row) {
    row.update(Json{{"share", one.share}, {"standard_error", one.standard_error}});
    if (one.ordinary_share) row["ordinary_share"] = *one.ordinary_share;
    json[list].push_back(std::move(row));
  };
  for (const Share& one : groups)
    add("groups", one, {{"name", one.name}, {"size", one.size}, {"gain", one.gain}});
  for (const Share& one : scenarios)
    add("scenarios", one, {{"name", one.name}, {"gain", one.gain}, {"best", one.best}});
  if (!worst) return;
  json["worst"] = {{"name", worst->name}, {"share", worst->share}, {"lower", worst->lower}};
  if (worst->upper) json["worst"]["upper"] = *worst->upper;
  if (worst->reached) json["worst"]["reached"] = *worst->reached;
}

// The worst come first.
inline std::string table_of_shares(std::vector<Share> shares) {
  constexpr std::size_t kMostShown = 16;
  if (shares.empty()) return "";
  const bool are_groups = shares[0].size > 0;
  std::ranges::stable_sort(shares, {}, &Share::share);
  std::vector<std::vector<std::string>> rows{
      are_groups ? std::vector<std::string>{"group", "nodes", "share (%)"}
                 : std::vector<std::string>{"scenario", "gain", "best", "share (%)"}};
  if (shares[0].ordinary_share) rows[0].emplace_back(are_groups ? "ignoring groups" : "for the first alone");
  for (const Share& one : std::span(shares).first(std::min(shares.size(), kMostShown))) {
    std::vector<std::string>& row = rows.emplace_back(std::vector{one.name});
    for (const double gain : are_groups ? std::vector<double>() : std::vector{one.gain, one.best})
      row.push_back(rounded_by(gain, one.best / 100));
    if (are_groups) row.push_back(with_commas(one.size));
    row.push_back(with_error(100 * one.share, 100 * one.standard_error));
    if (one.ordinary_share) row.push_back(rounded_by(100 * *one.ordinary_share, 100 * one.standard_error));
  }
  return '\n' + in_columns(rows) +
         (shares.size() > kMostShown
              ? fmt::format("  These fare worst of {}; the JSON has all.\n", counted(shares.size(), "group"))
              : "");
}

inline std::string shares_in_words(const GraphData& graph, const Asked& asked, std::vector<Share> groups,
                                   std::vector<Share> scenarios, const std::optional<Worst>& worst,
                                   std::size_t seeds) {
  if (!worst) return "";
  const auto bound = [](double share, bool rounds_up) {
    return amount(100 * share, 10 * share, rounds_up) + '%';
  };
  std::string text = scenarios.empty() ? "" : "The amounts above are those of the first scenario.\n";
  // Only an evaluation has seeds among its parameters.
  if (!scenarios.empty() && asked.has("seeds"))
    text += fmt::format("'best' is the gain of {} picked among all nodes, with no budget.\n",
                        counted(seeds, "seed"));
  const std::string claim =
      !scenarios.empty()
          ? "in every scenario, these seeds gain at least {} as much as those picked for it alone"
      : asked.is_for_us ? "at least {} of every group ends up ours"
                        : "at least {} of every group is kept from the rival";
  text += table_of_shares(std::move(groups)) + table_of_shares(std::move(scenarios)) + '\n';
  std::string proved;
  if (worst->lower > 0)
    proved += "Proved: " + fmt::format(fmt::runtime(claim), bound(worst->lower, false)) + ".\n";
  if (worst->upper.value_or(1) < 1)
    proved += fmt::format("Proved: no {} can give every group a share above {}.\n", asked.allowed_sets(seeds),
                          bound(worst->upper.value_or(1), true));
  if (worst->share == 0 && asked.has("min_share"))
    text += fmt::format(
        "No sample of '{}' was won: the seeds are too few for all groups, or none can reach it.\n",
        worst->name);
  if (proved.empty()) return text;
  return text + proved +
         fmt::format("That holds {}.\n", confidence(graph, asked.has("ell") ? asked.number("ell") : 1));
}

// The text opens with this.
inline std::string note_if_not_reached(const Asked& asked, const std::optional<Worst>& worst) {
  if (!worst || worst->reached.value_or(true)) return "";
  const double least = asked.number("min_share");
  return fmt::format(
      "Not reached: <<min_share={}>>{}. These seeds come nearest, with {:.3g}% for the worst group.\n\n",
      least, worst->upper.value_or(1) < least ? " is proved impossible" : "", 100 * worst->share);
}

}  // namespace tcim
