#include "io/tables/edge_columns.hpp"

#include <fmt/ranges.h>

namespace tcim {

std::optional<std::size_t> choose_value(std::span<const Numbers> candidates, const ReadOptions& options,
                                        const Columns& table,
                                        const std::function<std::string(std::size_t)>& columns_for) {
  // A probability beats a weight, a weight a count, and those any other name.
  const auto tier_of = [](std::string_view name) {
    if (names_a(Role::Probability, name)) return 0;
    if (names_a(Role::Weight, name)) return is_listed(plain_name(name), "value count") ? 2 : 1;
    return names_a(Role::Index, name) || names_a(Role::Time, name) || has_word(name, "id") ? 4 : 3;
  };
  int tier = 3;
  for (const Numbers& numbers : candidates) tier = std::min(tier, tier_of(numbers.name));
  const bool is_asked = is_listed(options.probability, "column normalized");
  std::vector<std::size_t> best;
  std::vector<std::size_t> fitting;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const Numbers& numbers = candidates[i];
    if (tier_of(numbers.name) != tier) continue;
    best.push_back(i);
    const bool fits = options.probability == "normalized" || tier == 0 ||
                      (is_asked ? !numbers.has_outlier : numbers.has_fraction);
    if (fits) fitting.push_back(i);
  }
  if (best.empty()) return std::nullopt;
  if (fitting.empty() || !(is_asked || options.probability == "auto")) return best[0];
  if (fitting.size() == 1 && (is_asked || tier < 3)) return fitting[0];

  std::vector<std::string> readings;
  if (best.size() == 1 && !candidates[best[0]].has_outlier) readings.emplace_back("<<probability=column>>");
  if (best.size() == 1) readings.emplace_back("<<probability=normalized>>");
  for (const std::size_t i : best.size() > 1 ? fitting : std::vector<std::size_t>()) {
    const bool is_mixed = !is_asked && candidates[i].has_outlier;
    readings.push_back(
        fmt::format("<<columns={}>>{}", columns_for(i), is_mixed ? " <<probability=normalized>>" : ""));
  }
  const std::string_view name = candidates[fitting[0]].name;
  table.refuse_doubt(
      fitting.size() > 1 ? "several columns could hold the edges' probabilities or weights"
                         : fmt::format("the fractions in {} may or may not be probabilities",
                                       name.empty() ? "a further column" : "'" + excerpt(name) + "'"),
      fmt::format("pass {} to use them, or <<probability=weighted-cascade>> to leave them unused",
                  fmt::join(readings, " or ")));
}

}  // namespace tcim
