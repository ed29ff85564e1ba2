#include "io/nodes/node_file.hpp"

namespace tcim {
namespace {

struct UseWords {
  std::string_view option;
  std::string_view noun = {};
  std::string_view names = {};  // These name the column of entries or the mask. The best comes first.
};

// In the order of NodeUse.
constexpr std::array<UseWords, 10> kUses{
    {{"seeds"},
     {"rival", "chance", "rival isrival"},
     {"own", "", "own isown"},
     {"candidates", "", "candidate iscandidate eligible include included keep"},
     {"exclude", "", "exclude excluded isexcluded"},
     {"remove", "", "remove removed isremoved suspend suspended issuspended"},
     {"values", "value", "value values worth weight"},
     {"costs", "cost", "cost costs price prices fee"},
     {"groups", "group", "group groups community department dept team category class segment cluster"},
     {"nodes"}}};

UseWords words_for(NodeUse use) { return kUses.at(static_cast<std::size_t>(use)); }

// "Price (EUR)" is a price.
std::optional<std::size_t> column_named(Names names, std::string_view words) {
  const auto bare = [](std::string_view name) {
    return plain_name(name.substr(0, name.find_first_of("([")));
  };
  while (!words.empty()) {
    if (const auto found = std::ranges::find(names, take_word(words), bare); found != names.end())
      return found - names.begin();
  }
  return std::nullopt;
}

bool is_amount(std::string_view field) { return parse_amount(field, '.').has_value(); }

// Such columns stand beside the seeds in our own files, and in rankings.
bool is_measure(std::string_view name) {
  return has_word(name, "gain spread saved value worth cost price degree pagerank centrality betweenness");
}

struct Finder {
  const Columns& table;
  const KnownLabels& labels;
  const NodeRequest& request;
  const Rows body = table.body;
  NodeColumns found = {};

  std::size_t count_labels(std::size_t column) const {
    return std::ranges::count_if(body, [&](const Fields& row) { return labels.has(row[column]); });
  }

  // One row, or rows of differing lengths, hold several nodes each.
  bool has_only_nodes() const {
    const auto is_ragged = [&](const Fields& row) { return row.written() < table.width; };
    const auto is_entry = [&](std::string_view cell) {
      return !labels.has(cell) &&
             (truth_of(cell) || (is_number(cell) && !(labels.all_numbers && is_id(cell))));
    };
    return std::ranges::none_of(body[0], is_entry) &&
           (body.size() == 1 || std::ranges::any_of(body, is_ragged));
  }

  // A column named seed may also hold the nodes 0 and 1.
  void find_mask() {
    const std::string_view own = words_for(request.use).names;
    const auto column =
        column_named(table.names, fmt::format("{} seed isseed seeded selected chosen picked", own));
    if (!column) return;
    const auto names_nodes = [](std::string_view name) { return names_a(Role::Node, name); };
    const bool is_alone =
        column_for(Role::Node, table.names) == column && std::ranges::count_if(table.names, names_nodes) == 1;
    const auto is_no_flag = [&](const Fields& row) {
      return !flag_of(row[*column]) && (is_alone || labels.has(row[*column]));
    };
    const bool has_0_and_1 = is_alone && has_distinct(body, *column) && count_labels(*column) == body.size();
    if (!has_0_and_1 && std::ranges::none_of(body, is_no_flag)) found.mask = column;
  }

  // Small numbers look like labels too, such as those that count the rows.
  bool is_index(std::size_t column) const {
    const std::string_view name = table.name(column);
    if (table.names.empty() || names_a(Role::Node, name)) return false;
    return names_a(Role::Index, name) || (name.empty() && has_row_numbers(body, column));
  }

  // Unknown labels where the nodes are expected are an error, and no reason to take another column.
  auto merit(std::size_t column) const {
    const Naming naming = rank_as(Role::Node, table.name(column)).first;
    const bool is_first_of_two = column == 0 && table.width == 2;
    const bool has_ids = labels.all_numbers && has_only(body, column, is_id);
    const bool is_expected = has_ids && (naming == Naming::Plain || (is_first_of_two && !is_index(0)));
    const bool is_new = request.use == NodeUse::Graph && naming != Naming::None;
    return std::tuple(column != found.entries && column != found.mask && !is_measure(table.name(column)),
                      is_first_of_two && has_ids && request.is_table() && !names_a(Role::Node, table.name(1)),
                      is_expected || is_new || 2 * count_labels(column) >= body.size(), !is_index(column),
                      -static_cast<int>(naming), has_distinct(body, column),
                      is_expected || count_labels(column) == body.size(), count_labels(column) > 0);
  }

  std::size_t find_nodes() const {
    std::vector<decltype(merit(0))> merits;
    while (merits.size() < std::min<std::size_t>(table.width, 100)) merits.push_back(merit(merits.size()));
    const std::size_t best = std::ranges::max_element(merits) - merits.begin();
    for (std::size_t other = best + 1; other < merits.size() && std::get<2>(merits[best]); ++other) {
      if (merits[other] != merits[best] || are_copies(body, best, other)) continue;
      const std::string options =
          fmt::format("pass <<node_column={}>> or <<node_column={}>>; or put each node on its own line",
                      table.spelled(best), table.spelled(other));
      table.refuse_doubt("two columns hold nodes", request.use == NodeUse::Graph ? "keep one" : options);
    }
    return best;
  }

  // A list's other columns might have been meant to choose its rows, or to give their chances.
  void check_other_columns() {
    for (std::size_t column = has_row_numbers(body) ? 1 : 0; column < table.width; ++column) {
      if (column == found.nodes || column == found.entries || is_measure(table.name(column))) continue;
      if (!found.mask && has_only(body, column, flag_of)) found.flags.push_back(column);
      const Numbers numbers = table.numbers(column).value_or(Numbers());
      if (request.use != NodeUse::Rival || found.entries || !numbers.has_fraction || numbers.has_outlier)
        continue;
      table.refuse_doubt(fmt::format("column {} may hold the seeds' chances", column + 1),
                         fmt::format("if so, name it 'chance' in a header; if not, pass <<node_column={}>>",
                                     table.spelled(found.nodes)));
    }
  }

  std::vector<std::size_t> possible_entries() const {
    std::vector<std::size_t> columns;
    for (std::size_t column = is_index(0) || names_a(Role::Index, table.name(0)) ? 1 : 0;
         column < table.width; ++column) {
      const auto has_amount = [&](const Fields& row) { return is_amount(row[column]); };
      const bool fits = table.width == 2 || request.use == NodeUse::Groups ||
                        2 * std::ranges::count_if(body, has_amount) >= std::ssize(body);
      if (fits && column != found.nodes &&
          !column_named(std::array{table.name(column)}, "value values worth weight cost costs price"))
        columns.push_back(column);
    }
    return columns;
  }

  // One cell may have to show the mark for all, as "1,250" may be a thousand and more.
  char decimal_mark(std::size_t column, char separator) const {
    std::string_view doubtful;
    for (const Fields& row : body) {
      if (const std::optional<char> mark = decimal_mark_of_amount(row[column])) return *mark;
      if (parse_amount(row[column], '.') != parse_amount(row[column], ',')) doubtful = row[column];
    }
    if (separator == ',' || doubtful.starts_with('$') || doubtful.starts_with("\u00A3")) return '.';
    if (!contains(doubtful, separator == ';' ? "." : ",")) return separator == ';' ? ',' : '.';
    table.refuse_doubt(fmt::format("the mark in '{}' may be decimal or part thousands", excerpt(doubtful)),
                       "remove the marks between thousands, or add a decimal place");
  }
};

// A first row with a mistyped label must not pass for a header.
bool is_header(const Table& table, std::size_t at, const KnownLabels& labels, const NodeRequest& request) {
  const Fields& row = table[at];
  const Rows below = table.from(at + 1);
  // So pandas writes a Series, and R a vector.
  if (row.size() == 2 && row[0].empty() && row[1] == "0") return true;
  if (row.size() == 1 && is_listed(row[0], "0 x") && !labels.all_numbers && !labels.has(row[0]) && at == 0)
    return !below.empty();
  bool is_above_numbers = false;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const bool is_name = row.size() > 1 && is_column_name(row[column]);
    if (is_amount(row[column]) || is_missing_marker(row[column]) || (truth_of(row[column]) && !is_name) ||
        (labels.has(row[column]) && !is_name) ||
        (column < 20 && labels_in(below, column).contains(row[column])))
      return false;
    is_above_numbers = is_above_numbers || (column > 0 && column < 20 && has_numbers(below, column));
  }

  if (std::ranges::any_of(row, is_column_name) || column_named(row, words_for(request.use).names) ||
      (!request.node_column.empty() && find_column(request.node_column, row, 0)) || is_above_numbers)
    return true;
  return !below.empty() && (row.size() == 1 ? labels.all_numbers : below[0].written() >= row.size()) &&
         std::ranges::none_of(row[0], is_digit);
}

}  // namespace

NodeUse use_named(std::string_view option) {
  return static_cast<NodeUse>(std::ranges::find(kUses, option, &UseWords::option) - kUses.begin());
}

std::string_view NodeRequest::noun() const { return words_for(use).noun; }

char find_node_separator(std::span<const Row> rows, const KnownLabels& labels, const NodeRequest& request) {
  char best = '\n';
  std::size_t most = 0;
  for (const Row& row : rows) most += labels.has(row.text) || labels.has(Fields(row.text, '\n')[0]) ? 3 : 0;
  for (const char separator : kSeparators) {
    std::size_t points = 0;
    for (const Row& row : rows) {
      const Fields fields(row.text, separator);
      if (fields.written() < 2 || (request.is_list() && labels.has(trimmed(row.text)))) continue;
      const auto* const label = std::ranges::find_if(fields, labels.has);
      const auto is_entry = [&](const std::string_view& cell) { return &cell != label && is_amount(cell); };
      points += (label != fields.end() ? 2 : 0) + (std::ranges::any_of(fields, is_entry) ? 1 : 0) +
                (&row == rows.data() && std::ranges::any_of(fields, is_column_name) ? 1 : 0);
    }
    if (points > most) best = separator;
    most = std::max(most, points);
  }
  return best;
}

Columns columns_below_head(const Table& table, const KnownLabels& labels, const NodeRequest& request) {
  std::size_t body = 0;
  for (std::size_t row = 0; row < std::min(table.size(), kMostTitleRows + 1); ++row) {
    if (labels.has(table.row(row).text)) break;
    const bool is_title = row + 1 < table.size() && table.row(row + 1).after_gap;
    if (!is_header(table, row, labels, request)) {
      if (std::ranges::any_of(table[row], labels.has) || (table[row].size() >= table.width() && !is_title))
        break;
      continue;
    }
    body = row + 1;
    if (body + 1 < table.size() && column_for(Role::Node, table[body]) && table[body].size() > 1) continue;
    if (body < table.size() && !table.row(body).after_gap && table[row].size() + 1 >= table[body].size() &&
        (table[row].size() > 1 || table[body].size() == 1 || has_row_numbers(table.from(body))))
      break;
  }
  return table.columns(body > 0 ? Names(table[body - 1]) : Names(), body);
}

NodeColumns find_node_columns(const Columns& table, char separator, const KnownLabels& labels,
                              const NodeRequest& request) {
  Finder finder{table, labels, request};
  NodeColumns& found = finder.found;
  const std::string option = fmt::format("{}_column", request.noun());
  const bool chooses_rows = request.is_list() && request.node_column.empty();
  if (table.body.empty() || table.width < 2 ||
      (chooses_rows && table.names.empty() && finder.has_only_nodes()))
    return {.is_plain = request.is_list() || separator == '\n'};
  if (request.is_table()) found.entries = column_named(table.names, words_for(request.use).names);
  if (!request.column.empty()) found.entries = table.called(request.column, option);
  if (request.use == NodeUse::Rival) found.entries = column_for(Role::Probability, table.names);
  if (chooses_rows) finder.find_mask();
  found.nodes =
      request.node_column.empty() ? finder.find_nodes() : table.called(request.node_column, "node_column");
  if (chooses_rows) finder.check_other_columns();
  if (request.is_table() && (!found.entries || found.entries == found.nodes)) {
    const std::vector<std::size_t> columns =
        found.entries ? std::vector<std::size_t>() : finder.possible_entries();
    if (columns.size() != 1) {
      table.refuse_doubt(fmt::format("{} could hold the {}s",
                                     columns.empty() ? "no column" : "several columns", request.noun()),
                         fmt::format("pick one with <<{}>>, by name or by number from 1", option));
    }
    found.entries = columns[0];
  }
  if (found.entries && request.use != NodeUse::Groups)
    found.decimal_mark = finder.decimal_mark(*found.entries, separator);
  return found;
}

}  // namespace tcim
