#include "formats/tables/table_head.hpp"

#include <unordered_map>

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "graph/labels.hpp"

namespace tcim {
namespace {

// "v1" and "v27" are labels of one kind, and so are "u" and "w".
bool are_alike(std::string_view a, std::string_view b) {
  const auto stem = [](std::string_view label) {
    return label.substr(0, label.find_last_not_of("0123456789") + 1);
  };
  return !stem(a).empty() && !stem(b).empty() && (stem(a) == stem(b) || (a.size() == 1 && b.size() == 1));
}

// Whether the row is all text, and unlike the labels below it.
bool may_be_names(const Fields& row, Rows below) {
  const auto is_data = [](std::string_view field) {
    return is_number(field) || is_attribute_list(field) || (!field.empty() && is_missing(field));
  };
  const auto has_alike = [&](const Fields& other) {
    return other != row && (are_alike(row[0], other[0]) || are_alike(row[0], other[1]) ||
                            are_alike(row[1], other[0]) || are_alike(row[1], other[1]));
  };
  return row.size() >= 2 && !below.empty() && std::ranges::none_of(row, is_data) &&
         std::ranges::none_of(below, has_alike);
}

// Matches "node1,node2", unless it stands above labels such as "node3,node4".
bool has_known_names(const Fields& row, Rows below) {
  return is_column_name(row[0]) && is_column_name(row[1]) && may_be_names(row, below);
}

// An empty first cell stands above an index column, or above the row labels of a matrix.
bool has_blank_corner(const Fields& row, Rows below) {
  return (row[0].empty() || row[0] == "Unnamed: 0") && row.size() > 2 && !below.empty() &&
         !below[0][0].empty();
}

bool has_numeric_ends(Rows rows) { return has_numbers(rows, 0) && has_numbers(rows, 1); }

// Whether a row of text stands above numbers or dates.
bool is_text_above_numbers(const Fields& row, Rows below) {
  if (!may_be_names(row, below)) return false;
  // Among names, one or two numbers in a column of labels prove nothing.
  const std::size_t first = has_numeric_ends(below) || below.size() > 2 ? 0 : 2;
  for (std::size_t column = 0; column < row.size(); ++column) {
    if ((column >= first || rank_as(Role::Time, row[column])) && has_numbers(below, column)) return true;
    if (has_dates(below, column) && !has_dates({&row, 1}, column)) return true;
  }
  return false;
}

// Matches the header "0,1,2", which pandas writes for columns without names.
bool numbers_the_columns(const Fields& row, Rows below) {
  std::uint64_t column = 0;
  return row.size() >= 2 && !below.empty() &&
         std::ranges::all_of(row, [&](std::string_view field) { return parse_whole(field) == column++; });
}

// Whether the row's two labels occur in no other row, although most other rows share a label with another.
bool stands_apart(const Fields& row, Rows below) {
  std::unordered_map<std::string_view, std::size_t> uses;
  for (const Fields& other : below) {
    for (const std::size_t end : {0, 1}) ++uses[other[end]];
  }
  const auto is_alone = [&](const Fields& other) { return uses[other[0]] == 1 && uses[other[1]] == 1; };
  return !uses.contains(row[0]) && !uses.contains(row[1]) &&
         2 * std::ranges::count_if(below, is_alone) < std::ssize(below);
}

// The row names a source and a target, or has the names that the user gave for them.
bool is_sure_header(const Fields& row, const ReadOptions& options) {
  std::size_t wanted = 0;
  std::size_t found = 0;
  for (std::size_t i = 0; i < options.columns.size() && i < 2; ++i) {
    const auto is_wanted = [name = plain_name(options.columns[i])](std::string_view field) {
      return plain_name(field) == name;
    };
    if (is_whole_number(options.columns[i])) continue;
    ++wanted;
    found += std::ranges::any_of(row, is_wanted) ? 1 : 0;
  }
  return names_both_ends(row) || (wanted > 0 && found == wanted);
}

bool has_only_known_names(const Fields& row) { return std::ranges::all_of(row, is_column_name); }

// Whether the rows above `row` can be left out without losing an edge.
bool is_below_title(const Table& table, std::size_t row) {
  const Rows above = table.from(0).first(row);
  return std::ranges::all_of(above, [&](const Fields& title) {
    if (std::ranges::all_of(title, is_number)) return false;
    return title.size() != table[row].size() || title[0].empty() || title[1].empty() ||
           table.row(row).after_gap ||
           (names_both_ends(table[row]) && has_numeric_ends(table.from(row + 1)) && !is_number(title[0]));
  });
}

bool spans(const Fields& header, Rows below) {
  return below.empty() || (below[0].written() >= header.size() && below[0].size() <= header.written() + 1);
}

std::optional<std::size_t> find_header(const Table& table, const ReadOptions& options) {
  const std::size_t last = std::min(table.size(), kMostTitleRows + 1);
  for (std::size_t row = 0; row < last; ++row) {
    if (!is_sure_header(table[row], options)) continue;
    if (!has_only_known_names(table[row]) && !spans(table[row], table.from(row + 1)))
      continue;  // "Calls from Ann to Bob"
    if (options.header.has_value() || is_below_title(table, row)) return row;
    table.input().refuse_at(
        table.row(row).line,
        "'{}' looks like a header, but what stands above it looks like edges; pass <<header=true>> to "
        "skip that, or <<header=false>> to read all as edges",
        excerpt(table.row(row).text));
  }
  // The strongest evidence is tried first.
  for (const auto shows_header : {has_known_names, has_blank_corner, is_text_above_numbers}) {
    for (std::size_t row = 0; row < last; ++row) {
      const Rows below = table.from(row + 1);
      if (spans(table[row], below) && shows_header(table[row], below) && is_below_title(table, row))
        return row;
    }
  }
  return std::nullopt;
}

// With no header, a title is text of another width, above numbers or above an empty row.
std::size_t count_title_rows(const Table& table) {
  std::size_t row = 0;
  while (row < table.size() && row < kMostTitleRows && !is_number(table[row][0]) &&
         table[row].size() != table.from(0).back().size()) {
    ++row;
  }
  const bool set_apart = row < table.size() && table.row(row).after_gap;
  return set_apart || has_numeric_ends(table.from(row)) ? row : 0;
}

std::size_t count_count_rows(Rows rows, const ReadOptions& options) {
  const auto is_counts = [&](std::size_t row, std::size_t size) {
    return row < rows.size() && rows[row].size() == size &&
           std::ranges::all_of(rows[row],
                               [](std::string_view field) { return parse_whole(field).has_value(); });
  };
  // Where the user says that there is one, pandas' "0,1" is a header: no graph has 0 nodes.
  if (is_counts(0, 2)) return options.header == true && rows[0][0] == "0" ? 0 : 1;
  if (rows.back().size() < 2 || !is_counts(0, 1)) return 0;
  return is_counts(1, 1) ? 2 : 1;
}

// Settles a header with one name too few: R's, or a title, or a header that forgot its last column.
void settle_short_header(const Table& table, const ReadOptions& options, TableHead& head) {
  const Rows body = table.from(head.body());
  const Fields& header = table[head.title_rows];
  const bool quoted = head.names_line.starts_with('"') && table.row(head.body()).text.starts_with('"');
  const bool named = has_only_known_names(header) || names_both_ends(header);
  if (quoted || (named && has_row_numbers(body) && !has_fractions(body, 2))) {
    head.names.insert(head.names.begin(), "");
  } else if (!options.columns.empty() || (!named && !has_row_numbers(body))) {
    const std::size_t title_rows = head.title_rows + 1;
    head = {};
    head.title_rows = title_rows;
  } else {
    table.input().refuse_at(
        table.row(head.title_rows).line,
        "the header has {} but the rows have {}; name every column, or pick them by number, as in "
        "<<columns=1,2,3>>",
        counted(header.size(), "name"), counted(body[0].size(), "field"));
  }
}

void take_header(const Table& table, const ReadOptions& options, TableHead& head) {
  const Fields& header = table[head.title_rows];
  head.header = &header;
  head.names.assign(header.begin(), header.end());
  head.names_line = table.row(head.title_rows).text;
  const Rows body = table.from(head.body());
  const bool all_wider =
      std::ranges::all_of(body, [&](const Fields& row) { return row.written() > header.written(); });
  if (!body.empty() && all_wider && body[0].size() == header.written() + 1)
    settle_short_header(table, options, head);
}

// Prose has these words too, as in "# links from A to B", but not side by side and as wide as the rows.
bool is_header_in_comment(const Fields& words, std::size_t width) {
  if (!names_both_ends(words) || std::ranges::any_of(words, is_arrow)) return false;
  const std::size_t source = column_for(Role::Source, words).value_or(0);
  const std::size_t target = column_for(Role::Target, words).value_or(0);
  const bool side_by_side = source + 1 == target || target + 1 == source;
  return has_only_known_names(words) ? words.size() <= width : side_by_side && words.size() == width;
}

// "# target source p", or "% Columns: target, source".
void take_header_from_comments(const Table& table, TableHead& head) {
  const std::vector<Row> comments = table.comments();
  const std::size_t width = table.from(0).back().size();
  for (auto comment = comments.rbegin(); comment != comments.rend(); ++comment) {
    std::string_view text = comment->text;
    text.remove_prefix(text.rfind(':') + 1);
    text.remove_prefix(std::min(text.find_first_not_of("#% \t"), text.size()));
    for (const char separator : kSeparators) {
      const Fields words(text, separator);
      if (!is_header_in_comment(words, width)) continue;
      if (words.size() == 2 && rank_as(Role::Source, words[0]) && !names_a_relation(words[0]))
        return;  // The default layout is the same.
      head.names.assign(words.begin(), words.end());
      head.names.resize(width);
      head.names_line = comment->text;
      return;
    }
  }
}

// Many edge lists start with the edge "0 1", so it takes further evidence to call that row pandas' header.
bool may_be_pandas_header(const Table& table, Rows rows) {
  if (!numbers_the_columns(rows[0], rows.subspan(1))) return false;
  if (has_text(rows.subspan(1), 0) || (rows[0].size() > 2 && has_fractions(rows, 2))) return true;
  const auto repeats_it = [](const Fields& row) {
    return is_listed(row[0], "0 1") || is_listed(row[1], "0 1");
  };
  return table.comments().empty() &&
         (table.separator() == ',' || std::none_of(rows.begin() + 1, rows.end(), repeats_it));
}

}  // namespace

TableHead find_head(const Table& table, const ReadOptions& options) {
  TableHead head;
  if (options.header == false || table.size() == 0) return head;
  const std::optional<std::size_t> header = find_header(table, options);
  head.title_rows = header ? *header : count_title_rows(table);
  if (!header) head.count_rows = count_count_rows(table.from(head.title_rows), options);
  if (header || (options.header == true && head.body() == 0)) {
    take_header(table, options, head);
  } else {
    take_header_from_comments(table, head);
  }
  return head;
}

void report_head_guesses(const Table& table, const TableHead& head, const ReadOptions& options) {
  if (options.header.has_value()) return;
  const TextInput& input = table.input();
  const Rows rows = table.from(head.title_rows);
  if (head.title_rows > 0) {
    input.say_guess(fmt::format("skipped {} as a title, from '{}' on", counted(head.title_rows, "row"),
                                excerpt(table.row(0).text)),
                    "<<header=false>>");
  }
  if (!head.names.empty()) {
    if (head.header != nullptr && is_sure_header(*head.header, options)) return;
    return input.say_guess(fmt::format("took '{}' for a header", excerpt(head.names_line)),
                           "<<header=false>>");
  }
  if (rows.size() < 2) return;
  const Row& first = table.row(head.title_rows);
  const bool of_pandas = may_be_pandas_header(table, rows);
  const bool needs_probabilities =
      options.columns.size() != 2 && is_listed(options.probability, "auto column");
  if (of_pandas && needs_probabilities && rows[0].size() > 2 && has_fractions(rows, 2)) {
    input.refuse_at(first.line,
                    "'{}' looks like the header that pandas writes, as 2 is no probability; pass "
                    "<<header=true>>, or <<probability=normalized>> if it is an edge with a weight",
                    excerpt(first.text));
  }
  const bool is_text = rows.size() > 3 && !is_number(rows[0][0]) && !is_number(rows[0][1]);
  if (of_pandas || (is_text && stands_apart(rows[0], rows.subspan(1)))) {
    input.say_guess(
        fmt::format("read the first row, '{}', as an edge and not as a header", excerpt(first.text)),
        "<<header=true>>");
  }
}

}  // namespace tcim
