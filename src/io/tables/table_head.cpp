#include "io/tables/table.hpp"

namespace tcim {
namespace {

// Whether one of the row's words is a cell of a row below that is no copy of it.
bool recurs(Names words, const Fields& row, Rows below) {
  return std::ranges::any_of(
      below, [&, first = words.first(std::min<std::size_t>(words.size(), 20))](const Fields& other) {
        const auto is_in_it = [&](auto word) {
          return std::ranges::count(other, word) > 0 && !is_number(word) && !is_missing(word);
        };
        return other != row && std::ranges::any_of(first, is_in_it);
      });
}

bool is_data(std::string_view cell) {
  return is_number(cell) || is_date(cell) || is_attribute_list(cell) || is_missing_marker(cell);
}

// "v1" and "v27" are labels of one kind.
bool is_like_the_labels(const Fields& row, Rows below) {
  const auto stem = [](std::string_view label) {
    return label.substr(0, label.find_last_not_of("0123456789") + 1);
  };
  return !stem(row[0]).empty() && stem(row[0]) != row[0] && stem(row[0]) == stem(row[1]) &&
         std::ranges::any_of(
             below, [&](const Fields& other) { return other != row && stem(other[0]) == stem(row[0]); });
}

// The row names a source and a target, or has the names that the user gave for them.
bool names_the_ends(const Fields& row, const ReadOptions& options, Naming least) {
  const auto is_there = [&](std::size_t end) {
    return !parse_whole(options.columns[end]) && find_column(options.columns[end], row, 0);
  };
  const auto is_fine = [&](std::size_t end) { return is_there(end) || parse_whole(options.columns[end]); };
  return names_both_ends(row, least) ||
         (options.columns.size() > 1 && is_fine(0) && is_fine(1) && (is_there(0) || is_there(1)));
}

// Words such as "node1" or "name" may be labels too, but then they recur.
bool has_known_names(const Fields& row, Rows below) {
  return (names_both_ends(row, Naming::Loose) || std::ranges::count_if(row, is_column_name) >= 2) &&
         std::ranges::none_of(row, is_data) && !recurs(row, row, below) &&
         (row[0].size() > 1 || below[0][0].size() > 1);
}

// An empty first cell stands above an index column, or above the row labels of a matrix.
bool has_blank_corner(const Fields& row, Rows below) {
  const bool is_unlike_next = !below[0][0].empty() && !recurs(row, row, below.first(1));
  return (row[0].empty() || row[0] == "Unnamed: 0") && row.size() > 2 &&
         (has_row_numbers(below) ||
          (is_unlike_next && (row[1] == "0" || std::ranges::none_of(row, is_number))));
}

// Among names, one or two numbers in a column of labels prove nothing.
bool is_text_above_numbers(const Fields& row, Rows below) {
  const bool has_enough = below.size() > 2 || (has_numbers(below, 0) && has_numbers(below, 1));
  for (std::size_t column = 0; column < row.size(); ++column) {
    const bool counts = has_enough || column > 1 || is_column_name(row[column]) || is_date(below[0][column]);
    if (counts && !row[column].empty() && has_only(below, column, is_data) &&
        !recurs(Names(row).subspan(column, 1), row, below))
      return std::ranges::none_of(row, is_data);
  }
  return false;
}

// The header that pandas writes for columns without names.
bool counts_columns(const Fields& row) {
  std::uint64_t column = 0;
  return std::ranges::all_of(row, [&](std::string_view cell) { return parse_whole(cell) == column++; });
}

// Above numbers, "0,1" is an edge.
bool numbers_the_columns(const Fields& row, Rows below) {
  const auto has_ids = [&](std::size_t column) {
    return !has_text(below, column) || labels_in(below, column).contains("1");
  };
  return counts_columns(row) && !has_ids(0) && !has_ids(1);
}

// Whether the rows above `row` can be left out without losing an edge.
bool is_below_title(const Table& table, std::size_t row) {
  return std::ranges::all_of(table.from(0).first(row), [&](const Fields& title) {
    if (std::ranges::all_of(title, is_number)) return false;
    return title.size() != table[row].size() || title[0].empty() || title[1].empty() ||
           table.row(row).after_gap ||
           (has_numbers(table.from(row + 1), 0) && !is_number(title[0]) && names_both_ends(table[row]));
  });
}

bool spans(const Fields& header, Rows below) {
  return below.empty() || (below[0].written() >= header.size() && below[0].size() <= header.written() + 1);
}

std::optional<std::size_t> find_header(const Table& table, const ReadOptions& options) {
  const std::size_t last = std::min(table.size(), kMostTitleRows + 1);
  for (std::size_t row = 0; row < last; ++row) {
    if (!names_the_ends(table[row], options, Naming::Relation)) continue;
    if (!std::ranges::all_of(table[row], is_column_name) && !spans(table[row], table.from(row + 1)))
      continue;  // "Calls from Ann to Bob"
    if (options.header.has_value() || is_below_title(table, row)) return row;
    table.input().refuse_at(table.row(row).line,
                            "'{}' looks like a header, below edges; pass <<header=true>> or <<header=false>>",
                            excerpt(table.row(row).text));
  }
  for (const auto shows_header :
       {has_known_names, has_blank_corner, is_text_above_numbers, numbers_the_columns}) {
    for (std::size_t row = 0; row < last; ++row) {
      const Rows below = table.from(row + 1);
      if (!below.empty() && table[row].size() > 1 && spans(table[row], below) && is_below_title(table, row) &&
          !is_like_the_labels(table[row], below) && shows_header(table[row], below))
        return row;
    }
  }
  return std::nullopt;
}

// With no header to show it, a title is text of another width than the table, none of whose words is a label.
std::size_t count_title_rows(const Table& table, const ReadOptions& options) {
  std::size_t row = 0;
  for (; row + 1 < table.size() && row < kMostTitleRows && table.width() > 1; ++row) {
    const Fields& title = table[row];
    const bool is_set_apart = table.row(row + 1).after_gap;
    const bool may_be_row = title.written() >= table.width() &&
                            title.size() <= std::max(table.width(), table.from(0).back().written());
    // A spreadsheet pads its title, and one between spaces may have as many words as a row.
    const bool is_title = title.size() == 1
                              ? is_set_apart || options.header == true
                              : is_set_apart && options.header == true && table.separator() == kBlanks;
    if (is_number(title[0]) || recurs(title, title, table.from(row + 1)) || (may_be_row && !is_title)) break;
  }
  const Rows rest = table.from(row);
  if (row == 0 || options.header || table.row(row).after_gap ||
      (has_numbers(rest, 0) && has_numbers(rest, 1)))
    return row;
  refuse_other_shapes(table.row(0), table[0], table.input());
  table.columns({}, 0).refuse_doubt(
      "the first row does not fit those below it",
      "if it is a title, say if a header follows: <<header=true>> or <<header=false>>");
}

// This is `n m`, or else `n` alone and perhaps `m` below it. No graph has 0 nodes.
std::size_t count_count_rows(Rows rows, const ReadOptions& options) {
  const auto is_count = [](const Fields& row) { return row.written() == 1 && parse_whole(row[0]); };
  if (rows[0].size() == 2 && parse_whole(rows[0][0]) > 0 && parse_whole(rows[0][1]))
    return options.header == false ? 0 : 1;
  return rows.back().size() < 2 || !is_count(rows[0]) ? 0 : is_count(rows[1]) ? 2 : 1;
}

// "# target source p", or "% Columns: time, user_a, user_b". Prose has such words too, as in "# links from A
// to B", but not side by side and as wide as the rows.
std::vector<std::string> names_in_comments(const Table& table, const ReadOptions& options) {
  const std::vector<Row> comments = table.comments();
  const std::size_t width = table.width();
  for (auto comment = comments.rbegin(); comment != comments.rend(); ++comment) {
    std::string_view text = comment->text;
    text.remove_prefix(text.rfind(':') + 1);
    text.remove_prefix(std::min(text.find_first_not_of("#% \t"), text.size()));
    for (const char separator : kSeparators) {
      const Fields words(text, separator);
      if (!names_the_ends(words, options, Naming::Loose) || contains(text, "<-") || contains(text, "->"))
        continue;
      const std::size_t source = column_for(Role::Source, words).value_or(0);
      const std::size_t target = column_for(Role::Target, words).value_or(1);
      const bool is_prose = separator == kBlanks && source + 1 != target && target + 1 != source;
      const bool is_all_names = std::ranges::all_of(words, is_column_name);
      // Two names in their usual order leave the third column a weight.
      if (words.size() == 2 && width > 2 && source == 0 && options.columns.empty()) return {};
      if (is_all_names ? words.size() > width : is_prose || words.size() != width) continue;
      std::vector<std::string> names(words.begin(), words.end());
      if (names.size() < width) names.emplace_back("weight");
      names.resize(width);
      return names;
    }
  }
  return {};
}

// Numbers above numbers are an edge, and so is a row with a word that recurs in its column.
bool is_surely_an_edge(const Fields& row, Rows below) {
  bool has_data = below.empty() || is_like_the_labels(row, below);
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (is_missing(row[column])) continue;
    if (!is_data(row[column]) && below.size() > 2 && has_numbers(below, column)) return false;
    const auto repeats_it = [&](const Fields& other) { return other[column] == row[column] && other != row; };
    has_data = has_data || (is_data(row[column]) && !has_text(below, column)) ||
               std::ranges::any_of(below, repeats_it);
  }
  return has_data || std::ranges::any_of(row, is_missing_marker);
}

}  // namespace

TableHead find_head(Table& table, const ReadOptions& options) {
  std::optional<std::size_t> header = options.header == false ? std::nullopt : find_header(table, options);
  TableHead head{header ? *header : count_title_rows(table, options)};
  const Fields& first = table[head.first];
  const Rows below = table.from(head.first + 1);
  if (!header) head.rows = count_count_rows(table.from(head.first), options);
  if (head.rows > 0) head.kind = TableHead::Counts;
  // What passed for a title may be the header that the user promised, or the table may have only a title.
  const bool is_edge =
      head.first > 0 && !header && (recurs(first, first, below) || std::ranges::all_of(first, is_number));
  if (options.header == true && is_edge && spans(table[head.first - 1], table.from(head.first)))
    header = --head.first;
  if (header || (options.header == true && head.rows == 0 && !is_edge)) {
    table.take_marked_rows_below(head.first);
    return {head.first, TableHead::Header, 1, {table[head.first].begin(), table[head.first].end()}};
  }
  if (options.header == false) return head;
  const Numbers third = Columns{"", {}, below}.numbers(2).value_or(Numbers());
  if (first.size() > 2 && counts_columns(first) && third.has_fraction && !third.has_outlier &&
      options.probability == "auto") {
    table.columns({}, head.first)
        .refuse_doubt("the first row looks like pandas' header, as 2 is no probability",
                      "pass <<header=true>>, or <<probability=normalized>>");
  }
  head.names = names_in_comments(table, options);
  const bool is_doubtful = head.rows == 0 && head.names.empty() && !is_surely_an_edge(first, below);
  return is_doubtful ? TableHead{head.first, TableHead::Doubtful, 1} : head;
}

}  // namespace tcim
