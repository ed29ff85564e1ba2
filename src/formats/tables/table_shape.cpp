#include "formats/tables/table_shape.hpp"

#include <set>
#include <unordered_map>

#include "formats/bytes/words.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "graph/labels.hpp"

namespace tcim {
namespace {

using Rows = std::span<const Fields>;

template <class Test>
bool in_all(Rows rows, Test test) {
  return std::all_of(rows.begin(), rows.end(), test);
}

bool has_numbers_from(Rows rows, std::size_t first) {
  return in_all(rows, [&](const Fields& row) {
    return std::all_of(row.begin() + std::min(first, row.size()), row.end(),
                       [](std::string_view field) { return is_number(field) || is_missing(field); });
  });
}

bool has_names(Rows rows, std::size_t column) {
  const std::size_t names = std::count_if(rows.begin(), rows.end(), [&](const Fields& row) {
    return !is_number(row[column]) && !is_missing(row[column]) && !is_attribute_list(row[column]);
  });
  return 2 * names > rows.size();
}

// The rows are labelled as the columns are.
bool repeats_header(const Fields& header, Rows body) {
  const std::size_t first = header.size() == body.size() ? 0 : 1;
  std::size_t column = first;
  return header.size() == body.size() + first &&
         in_all(body, [&](const Fields& row) { return row[0] == header[column++]; });
}

bool has_only_bits_off_the_diagonal(Rows body) {
  std::size_t diagonal = 0;
  return in_all(body, [&](const Fields& row) {
    return row[diagonal++] == "0" && std::all_of(row.begin(), row.end(), [](std::string_view field) {
             return field == "0" || field == "1";
           });
  });
}

bool is_matrix(const Table& table, const TableHead& head) {
  const Rows body = table.from(head.body());
  const std::size_t width = std::max(body[0].size(), head.header != nullptr ? head.header->size() : 0);
  // Names that passed for an edge, because some are numbers.
  if (width > 4 && body.size() == width + 1 && !has_numbers_from(body.first(1), 0) &&
      has_numbers_from(body.subspan(1), 0))
    return true;
  if (!has_numbers_from(body, 1) || !in_all(body, [&](const Fields& row) { return row.written() >= width; }))
    return false;
  if (!table.sample.complete) return width > 4 && width >= body.size();
  if (head.header != nullptr && body.size() > 2 && repeats_header(*head.header, body)) return true;
  if (width <= 4) return width > 2 && width == body.size() && has_only_bits_off_the_diagonal(body);
  // Labels may take a column, or a row that passed for an edge.
  const bool label_column = head.header != nullptr || !has_numbers_from(body, 0) || has_row_numbers(body);
  const bool label_row = head.header == nullptr && (body[0][0] == "0" || body[0][0] == "1") &&
                         body[0][width - 1] == std::to_string(width - (body[0][0] == "0" ? 1 : 0));
  return body.size() == width || (label_column && body.size() + 1 == width) ||
         (label_row && body.size() == width + 1);
}

// "1,2 3 4", "1: 2 3" or "ann,"['bob', 'eve']""
bool lists_neighbours(const Fields& row) {
  if (row[0].ends_with(':') && is_whole_number(row[0].substr(0, row[0].size() - 1))) return true;
  if (row[1].starts_with('[') && row[1].ends_with(']') && !row[0].starts_with('[') &&
      row[1].find(',') != std::string_view::npos)
    return true;
  return is_whole_number(row[0]) && !is_number(row[1]) && row[1].find_first_of("0123456789") == 0 &&
         row[1].find_first_not_of("0123456789 ,;") == std::string_view::npos && !is_whole_number(row[1]);
}

// The third column holds the names of nodes, as the first two do.
bool has_nodes_in_third_column(Rows body) {
  std::set<std::string_view> labels;
  for (const Fields& row : body) labels.insert({row[0], row[1]});
  const std::size_t known = std::count_if(body.begin(), body.end(), [&](const Fields& row) {
    return !is_number(row[2]) && !is_missing(row[2]) && labels.contains(row[2]);
  });
  return 2 * known > body.size();
}

// Its two names come in no other row, although most of the other rows share a name with another.
bool first_edge_stands_apart(Rows rows) {
  if (rows.size() < 4 || is_number(rows[0][0]) || is_number(rows[0][1])) return false;
  std::unordered_map<std::string_view, std::size_t> uses;
  for (const Fields& row : rows) {
    for (const std::size_t end : {0, 1}) ++uses[row[end]];
  }
  const auto stands_apart = [&](const Fields& row) { return uses[row[0]] == 1 && uses[row[1]] == 1; };
  return stands_apart(rows[0]) &&
         2 * std::count_if(rows.begin() + 1, rows.end(), stands_apart) < std::ssize(rows) - 1;
}

}  // namespace

void refuse_other_shapes(const Table& table, const TableHead& head, const TextInput& input) {
  const Rows body = table.from(head.body());
  if (body.empty() || (head.header != nullptr && names_both_ends(*head.header))) return;
  const auto refuse_as = [&](std::string_view what, std::string_view remedy) {
    input.refuse_at(table.line(head.body()), "this looks like {}; {}", what, remedy);
  };
  constexpr std::string_view kRewrite =
      "write one edge on each line, or pass <<columns=1,2>> if it is an edge list";
  if (is_matrix(table, head)) refuse_as("an adjacency matrix, not an edge list", kRewrite);
  if (head.header == nullptr && has_row_numbers(body) && has_names(body, 1) && has_names(body, 2)) {
    refuse_as("row numbers before the edges", "pass <<columns=2,3>> if so, and <<columns=1,2>> if not");
  }
  if (in_all(body,
             [](const Fields& row) { return row.size() > 2 && is_listed(row[1], "-> -- - => > \u2192"); })) {
    refuse_as("edges with an arrow between their ends", "pass <<columns=1,3>>");
  }
  if (std::any_of(body.begin(), body.end(), lists_neighbours) ||
      (head.header == nullptr && has_nodes_in_third_column(body))) {
    refuse_as("an adjacency list, not an edge list", kRewrite);
  }
  const std::string_view text = trimmed(table.sample.rows[head.body()].text);
  const std::size_t brace = text.find(" {");
  if (head.header == nullptr && brace != std::string_view::npos &&
      is_attribute_list(text.substr(brace + 1)) && !is_attribute_list(body[0][2])) {
    refuse_as("a NetworkX edge list with spaces in its labels", "write it with delimiter='\\t'");
  }
}

void note_doubtful_shapes(const Table& table, const TableHead& head, const TextInput& input) {
  if (head.header != nullptr) return;
  const auto note = [&](std::string_view text) {
    input.origin().callbacks.note(fmt::format("{}: {}", input.name(), text));
  };
  const Rows rows = table.from(head.title_rows);
  if (rows.size() > 4 && has_row_numbers(rows) &&
      in_all(rows, [](const Fields& row) { return is_whole_number(row[2]); })) {
    note(
        "column 1 counts the rows, and was read as the source; if it is only an index, pass <<columns=2,3>>");
  }
  if (rows.size() > 1 && rows[0][0] == "0" && rows[0][1] == "1" && has_names(rows.subspan(1), 0)) {
    note("the first row was read as an edge; if it only numbers the columns, pass <<header=true>>");
  } else if (first_edge_stands_apart(rows)) {
    note(
        fmt::format("the first row, '{}', was read as an edge; if it names the columns, pass <<header=true>>",
                    excerpt(table.sample.rows[head.title_rows].text)));
  }
}

}  // namespace tcim
