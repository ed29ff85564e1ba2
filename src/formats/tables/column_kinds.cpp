#include "formats/tables/column_kinds.hpp"

#include <cmath>
#include <set>

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/edge_values.hpp"

namespace tcim {
namespace {

bool has_only(Rows rows, std::size_t column, bool (*test)(std::string_view)) {
  bool any = false;
  for (const Fields& row : rows) {
    if (is_missing(row[column])) continue;
    if (!test(row[column])) return false;
    any = true;
  }
  return any;
}

std::set<std::string_view> values_in(Rows rows, std::size_t column) {
  std::set<std::string_view> values;
  for (const Fields& row : rows) values.insert(row[column]);
  return values;
}

bool is_date(std::string_view field) {
  constexpr std::size_t kLongestDate = 40;
  if (field.size() > kLongestDate) return false;
  std::string shape(field);
  std::ranges::replace_if(shape, is_digit, '9');
  return is_listed(
      shape.substr(0, shape.find_first_of(" T")),
      "9999-99-99 9999/99/99 99.99.9999 99/99/9999 9/99/9999 99/9/9999 9/9/9999 99:99:99 9:99:99");
}

// Accepts seconds or milliseconds that fall in the years 1995 to 2039.
bool is_unix_time(std::string_view field) {
  const double time = parse_real(field).value_or(0);
  return (time >= 8e8 && time < 2.2e9) || (time >= 8e11 && time < 2.2e12);
}

}  // namespace

bool has_numbers(Rows rows, std::size_t column) { return has_only(rows, column, is_number); }

bool has_dates(Rows rows, std::size_t column) { return has_only(rows, column, is_date); }

bool has_truths(Rows rows, std::size_t column) {
  return has_only(rows, column, [](std::string_view field) { return truth_of(field).has_value(); });
}

bool has_unix_times(Rows rows, std::size_t column) {
  if (!has_only(rows, column, is_unix_time)) return false;
  const std::set<std::string_view> times = values_in(rows, column);
  for (const Fields& row : rows) {
    for (std::size_t other = 0; other < std::min<std::size_t>(row.size(), 3); ++other) {
      if (other != column && times.contains(row[other])) return false;
    }
  }
  return times.size() > 1 || rows.size() == 1;
}

bool has_fractions(Rows rows, std::size_t column) {
  return has_numbers(rows, column) && std::ranges::any_of(rows, [&](const Fields& row) {
           const double value = parse_value(row[column], '.').value_or(0);
           return value != std::floor(value);
         });
}

bool has_text(Rows rows, std::size_t column) {
  const auto is_text = [&](const Fields& row) {
    return !is_number(row[column]) && !is_missing(row[column]) && !is_attribute_list(row[column]);
  };
  return 2 * std::ranges::count_if(rows, is_text) > std::ssize(rows);
}

bool share_a_label(Rows rows, std::size_t first, std::size_t second) {
  return std::ranges::any_of(
      rows, [&, labels = values_in(rows, first)](const Fields& row) { return labels.contains(row[second]); });
}

bool has_relation_between_ends(Rows rows) {
  return has_text(rows, 1) && share_a_label(rows, 0, 2) && !share_a_label(rows, 0, 1) &&
         !share_a_label(rows, 2, 1) && values_in(rows, 1).size() <= values_in(rows, 2).size() &&
         !has_fractions(rows, 2);
}

bool hold_one_kind_of_label(Rows rows, std::size_t first, std::size_t second) {
  return (has_text(rows, first) && has_text(rows, second)) || share_a_label(rows, first, second);
}

bool has_distinct_values(Rows rows, std::size_t column) {
  return values_in(rows, column).size() == rows.size();
}

bool has_cells_from(const Fields& row, std::size_t column) {
  return std::all_of(row.begin() + std::min(column, row.size()), row.end(), is_matrix_cell);
}

bool has_row_numbers(Rows rows, std::size_t column) {
  if (rows.empty()) return false;
  std::uint64_t expected = rows[0][column] == "0" ? 0 : 1;
  return std::ranges::all_of(rows, [&](const Fields& row) { return parse_whole(row[column]) == expected++; });
}

}  // namespace tcim
