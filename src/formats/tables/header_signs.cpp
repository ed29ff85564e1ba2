#include "formats/tables/header_signs.hpp"

#include <unordered_map>

#include "base/numbers.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"

namespace tcim {
namespace {

// "v1" and "v27" are labels of one kind, and so are "u" and "w".
bool are_alike(std::string_view a, std::string_view b) {
  const auto stem = [](std::string_view label) {
    return label.substr(0, label.find_last_not_of("0123456789") + 1);
  };
  return !stem(a).empty() && !stem(b).empty() && (stem(a) == stem(b) || (a.size() == 1 && b.size() == 1));
}

// All text, and unlike the labels below.
bool may_be_names(const Fields& row, Rows below) {
  const auto is_data = [](std::string_view field) {
    return is_number(field) || is_attribute_list(field) || (!field.empty() && is_missing(field));
  };
  const auto has_alike = [&](const Fields& other) {
    return other != row && (are_alike(row[0], other[0]) || are_alike(row[0], other[1]) ||
                            are_alike(row[1], other[0]) || are_alike(row[1], other[1]));
  };
  return row.size() >= 2 && !below.empty() && std::none_of(row.begin(), row.end(), is_data) &&
         std::none_of(below.begin(), below.end(), has_alike);
}

}  // namespace

bool has_known_names(const Fields& row, Rows below) {
  return is_column_name(row[0]) && is_column_name(row[1]) && may_be_names(row, below);
}

bool has_blank_corner(const Fields& row, Rows below) {
  return (row[0].empty() || row[0] == "Unnamed: 0") && row.size() > 2 && !below.empty() &&
         !below[0][0].empty();
}

bool is_text_above_numbers(const Fields& row, Rows below) {
  if (!may_be_names(row, below)) return false;
  // Among names, one or two numbers in a column of labels prove nothing.
  const std::size_t first = (has_numbers(below, 0) && has_numbers(below, 1)) || below.size() > 2 ? 0 : 2;
  for (std::size_t column = 0; column < row.size(); ++column) {
    if ((column >= first || rank_as(Role::Time, row[column])) && has_numbers(below, column)) return true;
    if (has_dates(below, column) && !has_dates({&row, 1}, column)) return true;
  }
  return false;
}

bool numbers_the_columns(const Fields& row, Rows below) {
  std::uint64_t column = 0;
  return row.size() >= 2 && !below.empty() &&
         std::all_of(row.begin(), row.end(),
                     [&](std::string_view field) { return parse_whole(field) == column++; });
}

bool stands_apart(const Fields& row, Rows below) {
  std::unordered_map<std::string_view, std::size_t> uses;
  for (const Fields& other : below) {
    for (const std::size_t end : {0, 1}) ++uses[other[end]];
  }
  const auto is_alone = [&](const Fields& other) { return uses[other[0]] == 1 && uses[other[1]] == 1; };
  return !uses.contains(row[0]) && !uses.contains(row[1]) &&
         2 * std::count_if(below.begin(), below.end(), is_alone) < std::ssize(below);
}

}  // namespace tcim
