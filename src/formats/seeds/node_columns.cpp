#include "formats/seeds/node_columns.hpp"

#include "formats/bytes/words.hpp"
#include "formats/seeds/label_lookup.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"

namespace tcim {

std::size_t NodeColumns::count_labels(std::size_t column) const {
  return std::ranges::count_if(
      body, [&](const Fields& row) { return find_label(labels, row[column]).has_value(); });
}

std::optional<std::size_t> NodeColumns::find_mask(std::optional<std::size_t> nodes) const {
  const auto is_for_nodes = [](std::string_view name) { return rank_as(Role::Node, name).has_value(); };
  for (std::size_t column = 0; column < width; ++column) {
    if (column == nodes || !has_truths(body, column)) continue;
    // A column named seed may hold the nodes 0 and 1.
    const bool may_be_nodes = !nodes && is_for_nodes(name_of(column)) && has_distinct_values(body, column) &&
                              std::ranges::count_if(names, is_for_nodes) == 1;
    if (has_text(body, column) ? !has_only_labels(column)
                               : rank_as(Role::Chosen, name_of(column)) && !may_be_nodes)
      return column;
  }
  return std::nullopt;
}

std::size_t NodeColumns::find_nodes(const std::string& wanted, std::optional<std::size_t> taken) const {
  if (!wanted.empty()) {
    if (const std::optional<std::size_t> column = find_column(wanted, names, width)) return *column;
    refuse("{} has no column '{}'; give <<node_column>> a name in its header, or a number from 1",
           input.name(), excerpt(wanted));
  }
  const auto is_named = [&](std::size_t column) { return rank_as(Role::Node, name_of(column)).has_value(); };
  const auto is_vague = [&](std::size_t column) {
    return is_listed(plain_name(name_of(column)), "id label name");
  };
  // Small numbers look like labels too, such as those that count the rows.
  const auto is_index = [&](std::size_t column) {
    const std::string name = plain_name(name_of(column));
    if (is_vague(column)) return has_row_numbers(body, column) || has_truths(body, column);
    return !names.empty() && (name.empty() || rank_as(Role::Index, name) ||
                              is_listed(name, "rank position pos place order idx"));
  };
  const auto merit = [&](std::size_t column) {
    // Unknown ids where the nodes are expected are an error, and no reason to take another column.
    const bool is_expected = (is_named(column) || (column == 0 && width == 2)) && labels.all_numbers &&
                             has_numbers(body, column) && !has_fractions(body, column);
    const bool fits = has_only_labels(column) || (is_expected && !is_vague(column));
    return std::tuple(column != taken, is_expected || 2 * count_labels(column) >= body.size(),
                      is_named(column), is_named(column) && fits, !is_index(column),
                      ~rank_as(Role::Node, name_of(column)).value_or(0),
                      width > 2 && has_distinct_values(body, column));
  };
  std::size_t best = 0;
  for (std::size_t column = 1; column < width; ++column) best = merit(column) > merit(best) ? column : best;
  for (std::size_t other = 0; other < width; ++other) {
    const bool is_ruled_out =
        is_named(best) ? !is_named(other) : is_index(other) && has_row_numbers(body, other);
    if (other == best || other == taken || is_ruled_out || !has_only_labels(other) ||
        (names.empty() && width == 2))
      continue;
    input.say_guess(fmt::format("took the nodes from column {}, as in '{}', though column {} holds nodes too",
                                best + 1, excerpt(body[0][best]), other + 1),
                    fmt::format("<<node_column={}>>", other + 1));
    break;
  }
  return best;
}

bool is_lone_header(const RowSample& sample, const Labels& labels) {
  return sample.rows.size() == 1 && std::ranges::any_of(kSeparators, [&](char separator) {
           const Fields names(sample.rows[0].text, separator);
           const auto is_label = [&](std::string_view name) { return is_number(name) || labels.find(name); };
           return std::ranges::any_of(names, is_column_name) && std::ranges::none_of(names, is_label);
         });
}

}  // namespace tcim
