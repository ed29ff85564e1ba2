#include "io/tables/columns.hpp"

#include <fmt/ranges.h>

namespace tcim {

bool has_text(Rows rows, std::size_t column) {
  const auto is_text = [&](const Fields& row) {
    return !is_number(row[column]) && !is_missing(row[column]) && !is_attribute_list(row[column]);
  };
  return 2 * std::ranges::count_if(rows, is_text) > std::ssize(rows);
}

bool has_row_numbers(Rows rows, std::size_t column) {
  std::uint64_t expected = !rows.empty() && rows[0][column] == "0" ? 0 : 1;
  return !rows.empty() &&
         std::ranges::all_of(rows, [&](const Fields& row) { return parse_whole(row[column]) == expected++; });
}

std::set<std::string_view> labels_in(Rows rows, std::size_t column) {
  std::set<std::string_view> labels;
  for (const Fields& row : rows) {
    // A column with a missing cell has often gone through floating point.
    const bool is_float = row[column].ends_with(".0") && is_id(row[column]);
    if (!is_missing(row[column]))
      labels.insert(row[column].substr(0, row[column].size() - (is_float ? 2 : 0)));
  }
  return labels;
}

std::size_t count_shared(Rows rows, std::size_t one, std::size_t other) {
  if (are_copies(rows, one, other)) return 0;
  const std::set<std::string_view> labels = labels_in(rows, one);
  return std::ranges::count_if(labels_in(rows, other),
                               [&](std::string_view label) { return labels.contains(label); });
}

std::optional<Numbers> Columns::numbers(std::size_t column) const {
  if (!has_numbers(body, column)) return std::nullopt;
  Numbers numbers{name(column)};
  for (const Fields& row : body) numbers.add(parse_value(row[column], '.').value_or(0));
  return numbers;
}

std::size_t Columns::called(std::string_view wanted, std::string_view option) const {
  if (const std::optional<std::size_t> column = find_column(wanted, names, width)) return *column;
  refuse_doubt(fmt::format("there is no column '{}'", excerpt(wanted)),
               fmt::format("give <<{}>> a name in the header, or a number from 1", option));
}

std::string Columns::spelled(std::size_t column) const {
  const std::string_view text = name(column);
  const auto is_safe = [](char c) { return c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0; };
  const bool is_pasteable =
      !text.empty() && !is_digit(text[0]) && text.size() < 40 && std::ranges::all_of(text, is_safe);
  return is_pasteable && find_column(text, names, width) == column ? std::string(text)
                                                                   : std::to_string(column + 1);
}

void Columns::refuse_doubt(std::string_view doubt, std::string_view remedy) const {
  std::string rows;
  const auto show = [&](Names row) {
    rows += fmt::format(" [{}]", excerpt(fmt::to_string(fmt::join(row, " | "))));
  };
  if (!names.empty()) show(names);
  for (const Fields& row : body.first(std::min<std::size_t>(body.size(), names.empty() ? 3 : 2))) show(row);
  refuse("{}: {}{}{}; {}", place, doubt, rows.empty() ? "" : ", in", rows, remedy);
}

}  // namespace tcim
