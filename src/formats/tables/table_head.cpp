#include "formats/tables/table_head.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/separator.hpp"
#include "graph/labels.hpp"

namespace tcim {
namespace {

using Rows = std::span<const Fields>;

bool has_names(const Fields& row, const std::vector<std::string>& columns) {
  bool any = false;
  for (std::size_t i = 0; i < columns.size() && i < 2; ++i) {
    if (is_whole_number(columns[i])) continue;
    const std::string name = plain_name(columns[i]);
    if (std::none_of(row.begin(), row.end(),
                     [&](std::string_view field) { return plain_name(field) == name; })) {
      return false;
    }
    any = true;
  }
  return any;
}

// "v1" and "v27" are labels of one kind, and so are "u" and "w".
bool are_alike(std::string_view a, std::string_view b) {
  const auto stem = [](std::string_view label) {
    return label.substr(0, label.find_last_not_of("0123456789") + 1);
  };
  return !stem(a).empty() && !stem(b).empty() && (stem(a) == stem(b) || (a.size() == 1 && b.size() == 1));
}

bool recurs_as_label(const Fields& row, Rows below) {
  return std::any_of(below.begin(), below.end(), [&](const Fields& other) {
    return other != row && (are_alike(row[0], other[0]) || are_alike(row[0], other[1]) ||
                            are_alike(row[1], other[0]) || are_alike(row[1], other[1]));
  });
}

bool is_text(const Fields& row) {
  return std::none_of(row.begin(), row.end(), [](std::string_view field) {
    return is_number(field) || is_attribute_list(field) || (!field.empty() && is_missing(field));
  });
}

bool has_numeric_ends(Rows rows) { return is_numeric_column(rows, 0) && is_numeric_column(rows, 1); }

bool is_text_above_numbers(const Fields& row, Rows below) {
  if (!is_text(row)) return false;
  // Among names, one or two numbers in a column of labels prove nothing.
  const std::size_t first = has_numeric_ends(below) || below.size() > 2 ? 0 : 2;
  for (std::size_t column = first; column < row.size(); ++column) {
    if (is_numeric_column(below, column)) return true;
  }
  return false;
}

bool looks_like_header(const Fields& row, Rows below) {
  if (row.size() < 2) return false;
  const bool blank_corner = row[0].empty() || row[0] == "Unnamed: 0";  // above an index, or a matrix
  if (blank_corner && row.size() > 2 && !below.empty() && !below[0][0].empty()) return true;
  const bool named_ends = is_column_name(row[0]) && is_column_name(row[1]) && is_text(row) && !below.empty();
  return (named_ends || is_text_above_numbers(row, below)) && !recurs_as_label(row, below);
}

// Whether the rows above `row` can be left out without losing an edge.
bool is_title(const Table& table, std::size_t row) {
  const Rows below = table.from(row + 1);
  return std::all_of(
      table.rows.begin(), table.rows.begin() + static_cast<std::ptrdiff_t>(row), [&](const Fields& above) {
        if (std::all_of(above.begin(), above.end(), is_number)) return false;
        return above.size() != table.rows[row].size() || above[0].empty() || above[1].empty() ||
               table.sample.rows[row].after_gap ||
               (names_both_ends(table.rows[row]) && has_numeric_ends(below) && !is_number(above[0]));
      });
}

bool spans(const Fields& header, Rows below) {
  return below.empty() || (below[0].written() >= header.size() && below[0].size() <= header.written() + 1);
}

std::optional<std::size_t> find_header(const Table& table, const ReadOptions& options,
                                       const TextInput& input) {
  const std::size_t last = std::min(table.rows.size(), kMostTitleRows + 1);
  for (std::size_t row = 0; row < last; ++row) {
    const Fields& fields = table.rows[row];
    if (!names_both_ends(fields) && !has_names(fields, options.columns)) continue;
    const bool only_names = std::all_of(fields.begin(), fields.end(), is_column_name);
    if (!only_names && !spans(fields, table.from(row + 1))) continue;  // a title: "Calls from Ann to Bob"
    if (options.header.has_value() || is_title(table, row)) return row;
    input.refuse_at(
        table.line(row),
        "'{}' looks like a header, but what stands above it looks like edges; pass <<header=true>> to "
        "skip that, or <<header=false>> to read all as edges",
        excerpt(table.sample.rows[row].text));
  }
  for (std::size_t row = 0; row < last; ++row) {
    const Rows below = table.from(row + 1);
    if (spans(table.rows[row], below) && looks_like_header(table.rows[row], below) && is_title(table, row))
      return row;
  }
  return std::nullopt;
}

// With no header, a title is text of another width, above numbers or above an empty row.
std::size_t count_title_rows(const Table& table) {
  std::size_t row = 0;
  while (row < table.rows.size() && row < kMostTitleRows && !is_number(table.rows[row][0]) &&
         table.rows[row].size() != table.rows.back().size()) {
    ++row;
  }
  const bool set_apart = row < table.rows.size() && table.sample.rows[row].after_gap;
  return set_apart || has_numeric_ends(table.from(row)) ? row : 0;
}

bool is_two_whole_numbers(const Fields& row) {
  return row.size() == 2 && parse_whole(row[0]) && parse_whole(row[1]);
}

// Settles a header with one name too few: R's, or a title, or a header that forgot its last column.
void settle_short_header(const Table& table, const ReadOptions& options, const TextInput& input,
                         TableHead& head) {
  const Rows body = table.from(head.body());
  const Fields& header = table.rows[head.title_rows];
  const bool quoted = table.sample.rows[head.title_rows].text.starts_with('"') &&
                      table.sample.rows[head.body()].text.starts_with('"');
  const bool named = std::all_of(header.begin(), header.end(), is_column_name) || names_both_ends(header);
  const bool fractions = std::any_of(body.begin(), body.end(), [](const Fields& row) {
    return is_number(row[2]) && !is_whole_number(row[2]) && !whole_from_decimal(row[2]);
  });
  if (quoted || (named && has_row_numbers(body) && !fractions)) {
    head.unnamed_index = true;
  } else if (!options.columns.empty() || (!named && !has_row_numbers(body))) {
    head = {head.title_rows + 1};
  } else {
    input.refuse_at(
        table.line(head.title_rows),
        "the header has {} but the rows have {}; name every column, or pick them by number, as in "
        "<<columns=1,2,3>>",
        counted(header.size(), "name"), counted(body[0].size(), "field"));
  }
}

}  // namespace

TableHead find_head(const Table& table, const ReadOptions& options, const TextInput& input) {
  TableHead head;
  if (options.header == false || table.rows.empty()) return head;
  const std::optional<std::size_t> header = find_header(table, options, input);
  head.title_rows = header ? *header : count_title_rows(table);
  const Fields& first = table.rows[head.title_rows];
  // Where the user says that there is one, pandas' "0,1" is a header: no graph has 0 nodes.
  if (!header && is_two_whole_numbers(first) && !(options.header == true && first[0] == "0")) {
    head.counts = &first;
  } else if (header || (options.header == true && head.title_rows == 0)) {
    head.header = &first;
    const Rows body = table.from(head.body());
    const bool all_wider = std::all_of(body.begin(), body.end(),
                                       [&](const Fields& row) { return row.written() > first.written(); });
    if (!body.empty() && all_wider && body[0].size() == first.written() + 1) {
      settle_short_header(table, options, input, head);
    }
  }
  return head;
}

}  // namespace tcim
