// The columns of a table: their names, and what the first rows show of each. Every reader of tables finds its
// roles here, whether the table is a file or a DataFrame.
#pragma once

#include <set>

#include "graph/read_options.hpp"
#include "io/tables/cells.hpp"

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
inline bool has_text(Rows rows, std::size_t column) {
  const auto is_text = [&](const Fields& row) {
    return !is_number(row[column]) && !is_missing(row[column]) && !is_attribute_list(row[column]);
  };
  return 2 * std::ranges::count_if(rows, is_text) > std::ssize(rows);
}

// Whether the column counts the rows, from 0 or from 1.
inline bool has_row_numbers(Rows rows, std::size_t column = 0) {
  std::uint64_t expected = !rows.empty() && rows[0][column] == "0" ? 0 : 1;
  return !rows.empty() &&
         std::ranges::all_of(rows, [&](const Fields& row) { return parse_whole(row[column]) == expected++; });
}

inline std::set<std::string_view> labels_in(Rows rows, std::size_t column) {
  std::set<std::string_view> labels;
  for (const Fields& row : rows) {
    // A column with a missing cell has often gone through floating point.
    const bool is_float = row[column].ends_with(".0") && is_id(row[column]);
    if (!is_missing(row[column]))
      labels.insert(row[column].substr(0, row[column].size() - (is_float ? 2 : 0)));
  }
  return labels;
}

inline bool has_distinct(Rows rows, std::size_t column) {
  return labels_in(rows, column).size() == rows.size();
}

inline bool are_copies(Rows rows, std::size_t one, std::size_t other) {
  return std::ranges::all_of(rows, [&](const Fields& row) { return row[one] == row[other]; });
}

// How many labels occur in both columns. A mere copy of a column shares none.
inline std::size_t count_shared(Rows rows, std::size_t one, std::size_t other) {
  if (are_copies(rows, one, other)) return 0;
  const std::set<std::string_view> labels = labels_in(rows, one);
  return std::ranges::count_if(labels_in(rows, other),
                               [&](std::string_view label) { return labels.contains(label); });
}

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
  std::optional<Numbers> numbers(std::size_t column) const {
    if (!has_numbers(body, column)) return std::nullopt;
    Numbers numbers{name(column)};
    for (const Fields& row : body) numbers.add(parse_value(row[column], '.').value_or(0));
    return numbers;
  }

  // The column that the user's `option` means.
  std::size_t called(std::string_view wanted, std::string_view option) const {
    if (const std::optional<std::size_t> column = find_column(wanted, names, width)) return *column;
    refuse_doubt(fmt::format("there is no column '{}'", excerpt(wanted)),
                 fmt::format("give <<{}>> a name in the header, or a number from 1", option));
  }

  // How a user would write the column: its name if that is safe to paste, and else its number.
  std::string spelled(std::size_t column) const {
    const std::string_view text = name(column);
    const auto is_safe = [](char c) { return c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0; };
    const bool is_pasteable =
        !text.empty() && !is_digit(text[0]) && text.size() < 40 && std::ranges::all_of(text, is_safe);
    return is_pasteable && find_column(text, names, width) == column ? std::string(text)
                                                                     : std::to_string(column + 1);
  }

  // Shows the first rows as they were split.
  [[noreturn]] void refuse_doubt(std::string_view doubt, std::string_view remedy) const {
    std::string rows;
    const auto show = [&](Names row) {
      rows += fmt::format(" [{}]", excerpt(fmt::to_string(fmt::join(row, " | "))));
    };
    if (!names.empty()) show(names);
    for (const Fields& row : body.first(std::min<std::size_t>(body.size(), names.empty() ? 3 : 2))) show(row);
    refuse("{}: {}{}{}; {}", place, doubt, rows.empty() ? "" : ", in", rows, remedy);
  }
};

// Which column of a table of edges, or which attribute, holds what.
inline bool names_the_length(std::string_view attribute, const ReadOptions& options) {
  return reads_lengths(options) && plain_name(attribute) == plain_name(options.lengths);
}

inline bool names_a_value(std::string_view name) {
  return names_a(Role::Probability, name) || names_a(Role::Weight, name);
}

// A weight of 0 is no edge, whereas a probability of 0 is one.
inline bool names_a_weight(std::string_view name) {
  return names_a_value(name) && !names_a(Role::Probability, name);
}

// Returns a place in `candidates`, or refuses through `table`. `columns_for` spells the value of <<columns>>
// that would pick a candidate.
std::optional<std::size_t> choose_value(std::span<const Numbers> candidates, const ReadOptions& options,
                                        const Columns& table,
                                        const std::function<std::string(std::size_t)>& columns_for);

struct EdgeColumns {
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> value;
  std::optional<std::size_t> length;
  std::optional<std::size_t> direction;  // Gephi's Type
  std::optional<std::size_t> tie;        // A row with 0, false or nothing there is no edge.
  std::string value_name;                // This comes from the header, or is that of the attribute.
  bool in_attributes = false;            // The value and the length are in NetworkX's {'weight': 0.5}.
  bool skips_zeros = false;
  char decimal_mark = 0;  // It is 0 if no cell shows it.
};

// Finds what options.columns leaves out or leaves empty, and refuses where the table allows several readings.
EdgeColumns find_edge_columns(const Columns& table, const ReadOptions& options);

// The value of <<columns>> that gives these ends, and the same probabilities as `found`.
std::string spell_columns(const Columns& table, const EdgeColumns& found);

// Whether the label splits into nodes, as "ash|oak" may.
bool may_be_a_list(std::string_view label, const std::function<bool(std::string_view)>& is_node);

}  // namespace tcim
