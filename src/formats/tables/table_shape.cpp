#include "formats/tables/table_head.hpp"

#include <set>

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "graph/labels.hpp"

namespace tcim {
namespace {

bool has_numbers_from(Rows rows, std::size_t first) {
  return std::ranges::all_of(rows, [&](const Fields& row) { return has_cells_from(row, first); });
}

// The rows are labelled as the columns are.
bool repeats_header(const Fields& header, Rows body) {
  const std::size_t first = header.size() == body.size() ? 0 : 1;
  std::size_t column = first;
  return header.size() == body.size() + first &&
         std::ranges::all_of(body, [&](const Fields& row) { return row[0] == header[column++]; });
}

bool has_only_bits_off_the_diagonal(Rows body) {
  std::size_t diagonal = 0;
  return std::ranges::all_of(body, [&](const Fields& row) {
    return row[diagonal++] == "0" &&
           std::ranges::all_of(row, [](std::string_view field) { return field == "0" || field == "1"; });
  });
}

bool is_matrix(const Table& table, const TableHead& head, Rows body) {
  const std::size_t width = std::max(body[0].size(), head.header != nullptr ? head.header->size() : 0);
  // Names that passed for an edge, because some are numbers.
  if (width > 4 && body.size() == width + 1 && !has_numbers_from(body.first(1), 0) &&
      has_numbers_from(body.subspan(1), 0))
    return true;
  if (!has_numbers_from(body, 1) ||
      !std::ranges::all_of(body, [&](const Fields& row) { return row.written() >= width; }))
    return false;
  if (!table.complete()) return width > 4 && width >= body.size();
  if (head.header != nullptr && body.size() > 2 && repeats_header(*head.header, body)) return true;
  if (width <= 4) return width > 2 && width == body.size() && has_only_bits_off_the_diagonal(body);
  // Labels may take a column, or a row that passed for an edge.
  const bool label_column = head.header != nullptr || !has_numbers_from(body, 0) || has_row_numbers(body);
  const bool label_row = head.header == nullptr && (body[0][0] == "0" || body[0][0] == "1") &&
                         body[0][width - 1] == std::to_string(width - (body[0][0] == "0" ? 1 : 0));
  return body.size() == width || (label_column && body.size() + 1 == width) ||
         (label_row && body.size() == width + 1);
}

// The labels of a matrix's rows, in another column than the first.
bool has_header_in_a_column(const TableHead& head, Rows body) {
  for (std::size_t column = 1; column < head.names.size() && body.size() > 2; ++column) {
    if (std::ranges::find(head.names, body[0][column]) == head.names.end() || !has_text(body, column))
      continue;
    std::set<std::string_view> unused(head.names.begin(), head.names.end());
    return std::ranges::all_of(body, [&](const Fields& row) { return unused.erase(row[column]) == 1; });
  }
  return false;
}

// A row for each person, and a column of 0 and 1 for each club.
bool is_membership_table(const TableHead& head, Rows body) {
  const std::size_t width = head.names.size();
  for (std::size_t column = 1; column < width; ++column) {
    if (!has_truths(body, column) || (head.names[column].size() > 1 && is_column_name(head.names[column])))
      return false;
  }
  return width > (has_text(body, 0) ? 2 : 3) && body.size() > 2 && has_distinct_values(body, 0);
}

// All the sources in one row, all the targets in the next, and perhaps the values in a third.
bool has_rows_of_ends(const TableHead& head, Rows body) {
  if (body.size() < 2 || body.size() > 3 || body[0].size() < 3 || body[0].size() != body[1].size())
    return false;
  if (names_both_ends(std::array{body[0][0], body[1][0]})) return true;
  const auto has_one_kind = [&](const Fields& row) {
    return std::ranges::all_of(row, is_whole_number) || std::ranges::none_of(row, is_number);
  };
  const std::size_t width = body[0].size();
  if (!head.names.empty() || width < 4 || !std::ranges::all_of(body.first(2), has_one_kind)) return false;
  if (width >= 8) return true;
  // Rows this short could be edges with attributes, but such rows would have few labels in common.
  const std::set<std::string_view> sources(body[0].begin(), body[0].end());
  const std::set<std::string_view> targets(body[1].begin(), body[1].end());
  const std::size_t shared =
      std::ranges::count_if(targets, [&](std::string_view label) { return sources.contains(label); });
  return shared > 2 && (width > 4 || sources == targets) &&
         (body.size() == 2 || !has_one_kind(body[2]) || sources == targets);
}

// The third column holds nodes, as the first two do. Numbers show that only where each node has one row, and
// the short rows are padded.
bool has_more_neighbours(const TableHead& head, Rows body) {
  std::set<std::string_view> firsts;
  for (const Fields& row : body) firsts.insert(row[0]);
  std::set<std::string_view> labels = firsts;
  for (const Fields& row : body) labels.insert(row[1]);
  const bool padded = firsts.size() == body.size() && !std::ranges::all_of(body, [&](const Fields& row) {
                        return row.size() == body[0].size();
                      });
  std::size_t filled = 0;
  std::size_t known = 0;
  for (const Fields& row : body) {
    if (is_missing(row[2])) continue;
    ++filled;
    known += labels.contains(row[2]) && (padded || (head.names.empty() && !is_number(row[2]))) ? 1 : 0;
  }
  const bool named_value = head.names.size() > 2 && is_column_name(head.names[2]);
  return !named_value && !has_relation_between_ends(body) && 2 * known > filled &&
         std::ranges::all_of(body, [&](const Fields& row) { return row.written() >= 3; });
}

// "red oak white elm {'weight': 0.5}"
bool has_spaced_labels(std::string_view text, const Fields& row) {
  const std::size_t brace = text.find(" {");
  return brace != std::string_view::npos && is_attribute_list(trimmed(text.substr(brace))) &&
         !is_attribute_list(row[2]) && !is_attribute_list(Fields(text, kBlanks)[2]);
}

// "oak {'weight': 0.5}", below a line with a node and its degree.
bool has_neighbour_with_data(std::string_view text) {
  take_word(text);
  return is_attribute_list(trimmed(text));
}

// "(0, 0) (0, 1)"
bool has_split_tuples(std::string_view text, const Fields& row) {
  return row.size() > 2 && row[0].starts_with('(') && row[0].find(')') == std::string_view::npos &&
         text.find(')') != std::string_view::npos;
}

// "1,2 3 4", "1: 2 3" or "ann,"['bob', 'eve']""
bool lists_neighbours(const Fields& row) {
  if (row[0].ends_with(':') && is_whole_number(row[0].substr(0, row[0].size() - 1))) return true;
  if (row[1].starts_with('[') && row[1].ends_with(']') && !row[0].starts_with('[') &&
      row[1].find(',') != std::string_view::npos)
    return true;
  const bool is_one_number =
      is_number(row[1]) &&
      (row.size() > 2 || row[1].find(',') == std::string_view::npos || whole_from_decimal(row[1]));
  return is_whole_number(row[0]) && !is_one_number && row[1].find_first_of("0123456789") == 0 &&
         row[1].find_first_not_of("0123456789 ,;") == std::string_view::npos && !is_whole_number(row[1]);
}

constexpr std::string_view kAdjacencyList =
    "an adjacency list; pass <<format=adjacency-list>>, or <<columns=1,2>> if it is an edge list";

// Says what the row looks like and what to do about it, or nothing if it looks like an edge.
std::string_view other_shape_of_row(std::string_view text, const Fields& row) {
  if (has_neighbour_with_data(text))
    return "NetworkX's multi-line adjacency list; write it with write_edgelist";
  if (has_spaced_labels(text, row))
    return "a NetworkX edge list with spaces in its labels; write it with delimiter='\\t'";
  if (has_split_tuples(text, row))
    return "labels that are tuples, with the separator inside them; put tabs between the columns, or quote "
           "the labels";
  return lists_neighbours(row) ? kAdjacencyList : "";
}

// The same for the whole table.
std::string_view other_shape_of_table(const Table& table, const TableHead& head) {
  const Rows body = table.from(head.body());
  if (has_rows_of_ends(head, body))
    return "a row of sources above a row of targets; transpose it, or pass <<columns=1,2>> if each row is "
           "an edge";
  if (is_matrix(table, head, body))
    return "an adjacency matrix; pass <<format=adjacency-matrix>>, or <<columns=1,2>> if it is an edge list";
  if (has_header_in_a_column(head, body))
    return "an adjacency matrix; move the labels of its rows to the first column";
  if (is_membership_table(head, body))
    return "a table of memberships, which is a bipartite network; write a row for each 1, with its row's and "
           "its column's label";
  if (head.names.empty() && has_row_numbers(body) && has_text(body, 1) && has_text(body, 2))
    return "row numbers before the edges; pass <<columns=2,3>> if so, and <<columns=1,2>> if not";
  if (std::ranges::all_of(body, [](const Fields& row) { return row.size() > 2 && is_arrow(row[1]); }))
    return "edges with an arrow between their ends; pass <<columns=1,3>>";
  return has_more_neighbours(head, body) ? kAdjacencyList : "";
}

}  // namespace

void refuse_other_shapes(const Row& row, const Fields& fields, const TextInput& input) {
  const std::string_view shape = other_shape_of_row(row.text, fields);
  if (!shape.empty()) input.refuse_at(row.line, "this looks like {}", shape);
}

void refuse_other_shapes(const Table& table, const TableHead& head) {
  if (head.body() == table.size() || (head.header != nullptr && names_both_ends(*head.header))) return;
  for (std::size_t row = 0; row < table.size(); ++row)
    refuse_other_shapes(table.row(row), table[row], table.input());
  const std::string_view shape = other_shape_of_table(table, head);
  if (!shape.empty()) table.input().refuse_at(table.row(head.body()).line, "this looks like {}", shape);
}

}  // namespace tcim
