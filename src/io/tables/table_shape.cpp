#include "io/tables/table.hpp"

namespace tcim {
namespace {

// Labels may take a row and a column. A small square of numbers is more likely a few edges.
bool is_square(const Table& table, Rows rows) {
  std::size_t width = 0;
  for (const Fields& row : rows) width = std::max(width, row.size());
  const auto has_cells = [&](const Fields& row) {
    return row.written() >= width &&
           std::ranges::all_of(Names(row).subspan(row.size() > 0 ? 1 : 0), is_matrix_cell);
  };
  if (width < 3 || !std::ranges::all_of(rows.subspan(1), has_cells)) return false;
  if (!table.complete()) return width > 4 && width >= rows.size();
  bool is_plain = rows.size() == width;
  for (std::size_t i = 0; i < width && is_plain; ++i)
    is_plain = rows[i][i] == "0" && has_only(rows, i, truth_of);
  const bool has_label_row = !has_cells(rows[0]) || has_row_numbers(rows.subspan(1)) || rows[0][1] == "1";
  const bool has_label_column = has_text(rows, 0) || has_row_numbers(rows);
  return is_plain || (width > 4 && (rows.size() == width || (has_label_row && rows.size() == width + 1) ||
                                    (has_label_column && rows.size() + 1 == width)));
}

// One column has a label for each row, and the others have a 0 or a 1 for each node or club.
bool is_grid(Names header, Rows body) {
  std::size_t bits = 0;
  std::size_t labels = 0;
  for (std::size_t column = 0; column < header.size(); ++column) {
    const bool has_bits =
        has_only(body, column, truth_of) && (header[column].size() < 2 || !is_column_name(header[column]));
    bits += has_bits ? 1 : 0;
    labels += !has_bits && has_distinct(body, column) ? 1 : 0;
  }
  return labels == 1 && bits + 1 == header.size() && bits > (has_text(body, 0) ? 1 : 2) && body.size() > 2;
}

// All the sources in one row, all the targets in the next, and perhaps the values in a third.
bool has_rows_of_ends(Rows body) {
  if (body.size() < 2 || body.size() > 3 || body[0].size() < 3 || body[0].size() != body[1].size())
    return false;
  if (names_both_ends(std::array{body[0][0], body[1][0]})) return true;
  const auto has_one_kind = [](const Fields& row) {
    return std::ranges::all_of(row, is_whole_number) || std::ranges::none_of(row, is_number);
  };
  // Short rows could be edges with attributes, but such rows would have few labels in common.
  const auto is_source = [&](std::string_view label) { return std::ranges::count(body[0], label) > 0; };
  return std::ranges::all_of(body.first(2), has_one_kind) &&
         (body[0].size() >= 8 || (body[0].size() >= 4 && std::ranges::count_if(body[1], is_source) > 3));
}

// "1,2 3 4", "1: 2 3" or "ann,"['bob', 'eve']""
bool lists_neighbours(const Fields& row) {
  if (row[0].ends_with(':') && is_whole_number(row[0].substr(0, row[0].size() - 1))) return true;
  if (row[1].starts_with('[') && row[1].ends_with(']') && !row[0].starts_with('[') && contains(row[1], ","))
    return true;
  return is_whole_number(row[0]) && !is_id(row[1]) && (row.size() == 2 || !is_number(row[1])) &&
         row[1].find_first_of("0123456789") == 0 &&
         row[1].find_first_not_of("0123456789 ,;") == std::string_view::npos;
}

}  // namespace

void refuse_other_shapes(const Row& row, const Fields& fields, const TextInput& input) {
  const std::size_t brace = std::min(row.text.find(" {"), row.text.size());
  if (is_attribute_list(trimmed(row.text.substr(brace))) && !is_attribute_list(fields[2]) &&
      !is_attribute_list(Fields(row.text, kBlanks)[2]))
    input.refuse_at(
        row.line,
        "this is not two labels and NetworkX's attributes; use write_edgelist, with delimiter='\\t'");
  if (fields[0].find_first_of("([") == 0 && fields[0].find_first_of(")]") == std::string_view::npos &&
      row.text.find_first_of(")]") != std::string::npos)
    input.refuse_at(row.line,
                    "the labels look like tuples, with the separator inside; put tabs between the columns");
  if (lists_neighbours(fields))
    input.refuse_at(
        row.line,
        "this looks like an adjacency list; pass <<format=adjacency-list>>, or <<columns=1,2>> if not");
}

void refuse_other_shapes(const Table& table, const TableHead& head) {
  const Rows rows =
      table.from(head.first + (table[head.first].written() == 1 && head.kind == TableHead::Counts ? 1 : 0));
  const Names header = head.kind == TableHead::Header ? Names(rows[0]) : Names();
  if (names_both_ends(header, Naming::Weak)) return;
  for (std::size_t row = head.first; row < table.size(); ++row)
    refuse_other_shapes(table.row(row), table[row], table.input());
  const auto refuse_if = [&](bool is_so, std::string_view shape) {
    if (is_so) table.input().refuse_at(table.row(head.first).line, "this looks like {}", shape);
  };
  const auto has_arrow = [](const Fields& row) {
    return row.size() > 2 && is_listed(row[1], "-> --> <- <-- -- - => > < \u2192 \u2190");
  };
  refuse_if(find_column("interaction", header, 0) &&
                (find_column("name", header, 0) || find_column("shared name", header, 0)),
            "Cytoscape's table of edges; export the network as SIF or GraphML");
  refuse_if(header.empty() && has_rows_of_ends(rows),
            "a row of sources above a row of targets; transpose it, or pass <<columns=1,2>> if each row is "
            "an edge");
  refuse_if(is_square(table, rows),
            "an adjacency matrix; pass <<format=adjacency-matrix>>, or <<columns=1,2>> if not");
  refuse_if(is_grid(rows[0], rows.subspan(1)) && std::ranges::none_of(rows[0], is_number),
            "an adjacency matrix, whose labels belong in the first column; or memberships, which need a row "
            "for each 1");

  refuse_if(
      header.empty() && std::ranges::count(rows, 2, &Fields::size) == 0 && !has_numbers(rows, 1) &&
          count_shared(rows, 0, 1) + count_shared(rows, 1, 2) == 0 && table.separator() != ',' &&
          std::ranges::any_of(rows, [&](const Fields& row) { return row.written() != rows[0].written(); }),
      "SIF, with a relation after the first node; pass <<format=sif>>, or <<columns=1,3>> if it is an edge "
      "list");
  const bool is_padded =
      std::ranges::any_of(rows, [](const Fields& row) { return row.size() == 1 && row.written() > 2; });
  refuse_if(is_padded && has_distinct(rows, 0) && 2 * count_shared(rows, 0, 2) > labels_in(rows, 2).size(),
            "an adjacency list; pass <<format=adjacency-list>>, or <<columns=1,2>> if not");
  refuse_if(std::ranges::all_of(rows, has_arrow),
            "edges with an arrow between their ends; pass <<columns=1,3>>");
}

}  // namespace tcim
