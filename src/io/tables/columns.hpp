// The columns of a table: their names, and what the first rows show of each. Every reader of tables finds its
// roles here, whether the table is a file or a DataFrame.
#pragma once

#include <set>

#include "io/tables/cells.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/fields.hpp"

namespace tcim {

using Rows = std::span<const Fields>;

// Whether some cells of the column pass the test, and all others have no value.
template <class Test>
bool has_only(Rows rows, std::size_t column, const Test& test) {
  const auto is_blank = [&](const Fields& row) { return is_missing(row[column]); };
  return !std::ranges::all_of(rows, is_blank) &&
         std::ranges::all_of(rows, [&](const Fields& row) { return is_blank(row) || test(row[column]); });
}

inline bool has_numbers(Rows rows, std::size_t column) { return has_only(rows, column, is_number); }

// Whether most rows have text in the column.
bool has_text(Rows rows, std::size_t column);

// Whether the column counts the rows, from 0 or from 1.
bool has_row_numbers(Rows rows, std::size_t column = 0);

std::set<std::string_view> labels_in(Rows rows, std::size_t column);

inline bool has_distinct(Rows rows, std::size_t column) {
  return labels_in(rows, column).size() == rows.size();
}

inline bool are_copies(Rows rows, std::size_t one, std::size_t other) {
  return std::ranges::all_of(rows, [&](const Fields& row) { return row[one] == row[other]; });
}

// How many labels occur in both columns. A mere copy of a column shares none.
std::size_t count_shared(Rows rows, std::size_t one, std::size_t other);

// What a column or an attribute of numbers holds.
struct Numbers {
  std::string_view name;
  bool has_fraction = false;  // Some lie strictly between 0 and 1.
  bool has_outlier = false;   // Some lie outside [0, 1].

  void add(double number) {
    has_fraction = has_fraction || (number > 0 && number < 1);
    has_outlier = has_outlier || number < 0 || number > 1;
  }
};

struct Columns {
  std::string place;                         // Messages call the table so, as in "edges.csv, line 1".
  std::vector<std::string_view> names = {};  // There are none without a header.
  Rows body = {};
  std::size_t width = 0;

  std::string_view name(std::size_t column) const { return column < names.size() ? names[column] : ""; }

  // Nothing unless the column holds numbers alone.
  std::optional<Numbers> numbers(std::size_t column) const;

  // The column that the user's `option` means.
  std::size_t called(std::string_view wanted, std::string_view option) const;

  // How a user would write the column: its name if that is safe to paste, and else its number.
  std::string spelled(std::size_t column) const;

  // Shows the first rows as they were split.
  [[noreturn]] void refuse_doubt(std::string_view doubt, std::string_view remedy) const;
};

}  // namespace tcim
