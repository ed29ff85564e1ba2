#include "formats/nodes/node_columns.hpp"

#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

struct UseWords {
  std::string_view option;
  std::string_view noun = {};
  std::string_view names = {};  // These name the column of entries or the mask. The best comes first.
};

// In the order of NodeUse.
constexpr std::array<UseWords, 9> kUses{
    {{"seeds"},
     {"rival", "chance", "rival isrival"},
     {"own", "", "own isown"},
     {"candidates", "", "candidate iscandidate eligible include included keep"},
     {"exclude", "", "exclude excluded isexcluded"},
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

class Finder {
 public:
  Finder(const Columns& table, const KnownLabels& labels, const NodeRequest& request)
      : table_(table), body_(table.body), labels_(labels), request_(request) {}

  NodeColumns find() {
    if (!request_.column.empty()) found_.entries = table_.called(request_.column, option());
    if (!request_.node_column.empty() && table_.width > 1)
      found_.nodes = table_.called(request_.node_column, "node_column");
    if (request_.is_table() && !found_.entries)
      found_.entries = column_named(table_.names, words_for(request_.use).names);
    if (request_.use == NodeUse::Rival) found_.entries = column_for(Role::Probability, table_.names);
    const bool chooses_rows = request_.is_list() && !found_.nodes;
    if (table_.width < 2) return {0};
    if (chooses_rows && table_.names.empty() && has_only_nodes()) return {};
    if (chooses_rows) find_mask();
    if (!found_.nodes) found_.nodes = find_nodes();
    if (chooses_rows) check_other_columns(found_.nodes.value_or(0));
    if (request_.is_table() && !found_.entries) found_.entries = only_entries();
    if (found_.nodes == found_.entries) table_.refuse_doubt("one column would serve twice", pick_one());
    return found_;
  }

 private:
  std::string option() const { return fmt::format("{}_column", request_.noun()); }
  std::string pick_one() const {
    return fmt::format("pick one with <<{}>>, by name or by number from 1", option());
  }

  std::size_t count_labels(std::size_t column) const {
    return std::ranges::count_if(body_, [&](const Fields& row) { return labels_.has(row[column]); });
  }

  // One row, or rows of differing lengths, hold several nodes each.
  bool has_only_nodes() const {
    const auto is_ragged = [&](const Fields& row) { return row.written() < table_.width; };
    const bool has_amount = std::ranges::any_of(body_[0], [&](std::string_view cell) {
      return !labels_.has(cell) &&
             (truth_of(cell) || (is_number(cell) && !(labels_.all_numbers && is_id(cell))));
    });
    return !has_amount && (body_.size() == 1 || std::ranges::any_of(body_, is_ragged));
  }

  // A column named seed may also hold the nodes 0 and 1.
  void find_mask() {
    const auto column = column_named(
        table_.names,
        fmt::format("{} seed isseed seeded selected select chosen picked", words_for(request_.use).names));
    if (!column || !has_only(body_, *column, truth_of)) return;
    const auto names_nodes = [](std::string_view name) { return names_a(Role::Node, name); };
    const bool may_be_nodes = names_nodes(table_.name(*column)) && count_labels(*column) == body_.size() &&
                              labels_in(body_, *column).size() == body_.size() &&
                              std::ranges::count_if(table_.names, names_nodes) == 1;
    if (!may_be_nodes) found_.mask = column;
  }

  // Small numbers look like labels too, such as those that count the rows.
  bool is_index(std::size_t column) const {
    const std::string_view name = table_.name(column);
    if (table_.names.empty() || names_a(Role::Node, name)) return false;
    return names_a(Role::Index, name) || (name.empty() && has_row_numbers(body_, column));
  }

  // Such columns stand beside the seeds in our own files, and in rankings.
  bool is_measure(std::size_t column) const {
    return has_word(table_.name(column),
                    "gain spread saved value worth cost price degree pagerank centrality betweenness");
  }

  std::size_t find_nodes() const {
    const auto is_free = [&](std::size_t column) {
      return column != found_.entries && column != found_.mask;
    };
    const auto naming = [&](std::size_t column) { return rank_as(Role::Node, table_.name(column)).first; };
    // Unknown labels where the nodes are expected are an error, and no reason to take another column.
    const bool is_pair = table_.width == 2 && request_.is_table() && naming(1) == Naming::None &&
                         (labels_.all_numbers ? has_only(body_, 0, is_id) : count_labels(1) == 0);
    if (is_pair && is_free(0)) return 0;
    const auto merit = [&](std::size_t column) {
      const bool is_expected =
          labels_.all_numbers && has_only(body_, column, is_id) &&
          (naming(column) == Naming::Plain || (column == 0 && table_.width == 2 && !is_index(0)));

      return std::tuple(is_free(column) && !is_measure(column),
                        is_expected || 2 * count_labels(column) >= body_.size(), !is_index(column),
                        -static_cast<int>(naming(column)), labels_in(body_, column).size() == body_.size(),
                        is_expected || count_labels(column) == body_.size());
    };
    std::vector<decltype(merit(0))> merits;
    for (std::size_t column = 0; column < std::min<std::size_t>(table_.width, 100); ++column)
      merits.push_back(merit(column));
    const std::size_t best = std::ranges::max_element(merits) - merits.begin();
    for (std::size_t other = best + 1; other < merits.size() && std::get<1>(merits[best]); ++other) {
      const auto agrees = [&](const Fields& row) { return row[best] == row[other]; };
      if (merits[other] != merits[best] || std::ranges::all_of(body_, agrees)) continue;
      table_.refuse_doubt(
          "two columns hold nodes",
          request_.use == NodeUse::Graph
              ? "keep one"
              : fmt::format("pass <<node_column={}>> or <<node_column={}>>{}", table_.spelled(best),
                            table_.spelled(other),
                            request_.is_list() ? ", or put each node on a line of its own" : ""));
    }
    return best;
  }

  // A list's other columns might have been meant to choose its rows, or to give their chances.
  void check_other_columns(std::size_t nodes) {
    for (std::size_t column = 0; column < table_.width; ++column) {
      if (column == nodes || column == found_.entries || column == found_.mask ||
          (column == 0 && has_row_numbers(body_)) || is_measure(column))
        continue;
      if (!found_.mask && has_only(body_, column, truth_of)) found_.flags.push_back(column);
      const std::optional<Numbers> numbers = table_.numbers(column);
      if (request_.use != NodeUse::Rival || found_.entries || !numbers || !numbers->has_fraction ||
          numbers->has_outlier)
        continue;
      table_.refuse_doubt(
          fmt::format("column {} may hold the seeds' chances", column + 1),
          fmt::format("if so, name it 'chance' in a header; if all are certain, pass <<node_column={}>>",
                      table_.spelled(nodes)));
    }
  }

  std::size_t only_entries() const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < table_.width; ++column) {
      const std::array name{table_.name(column)};
      const auto has_amount = [&](const Fields& row) { return is_amount(row[column]); };
      if (column == found_.nodes || (column == 0 && (is_index(0) || names_a(Role::Index, name[0]))) ||
          column_named(name, words_for(NodeUse::Values).names) ||
          column_named(name, words_for(NodeUse::Costs).names))
        continue;
      if (table_.width == 2 || request_.use == NodeUse::Groups ||
          2 * std::ranges::count_if(body_, has_amount) >= std::ssize(body_))
        found.push_back(column);
    }
    if (found.size() == 1) return found[0];
    table_.refuse_doubt(fmt::format("{} could hold the {}s", found.empty() ? "no column" : "several columns",
                                    request_.noun()),
                        pick_one());
  }

  const Columns& table_;
  Rows body_;
  const KnownLabels& labels_;
  const NodeRequest& request_;
  NodeColumns found_;
};

// A first row with a mistyped label must not pass for a header.
bool is_header(const Table& table, std::size_t at, const KnownLabels& labels, const NodeRequest& request) {
  const Fields& row = table[at];
  const Rows below = table.from(at + 1);
  if (row.size() == 2 && row[0].empty() && row[1] == "0") return true;  // pandas writes a Series so.
  bool is_above_numbers = false;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const bool is_name = row.size() > 1 && is_column_name(row[column]);
    if (is_amount(row[column]) || is_missing_marker(row[column]) || (truth_of(row[column]) && !is_name) ||
        (labels.has(row[column]) && !is_name) ||
        (column < 20 && labels_in(below, column).contains(row[column])))
      return false;
    is_above_numbers = is_above_numbers || (column > 0 && column < 20 && has_numbers(below, column));
  }
  if (row.size() == 1 && !labels.all_numbers) return names_a(Role::Node, row[0]);
  if (std::ranges::any_of(row, is_column_name) || column_named(row, words_for(request.use).names) ||
      (!request.node_column.empty() && find_column(request.node_column, row, 0)) || is_above_numbers)
    return true;
  const bool has_same_width = row.size() == 1 || (!below.empty() && below[0].written() >= row.size());
  return !below.empty() && has_same_width && std::ranges::none_of(row[0], is_digit);
}

}  // namespace

NodeUse use_named(std::string_view option) {
  return static_cast<NodeUse>(std::ranges::find(kUses, option, &UseWords::option) - kUses.begin());
}

std::string_view NodeRequest::noun() const { return words_for(use).noun; }

char find_node_separator(std::span<const Row> rows, const KnownLabels& labels, const NodeRequest& request) {
  char best = kWholeLines;
  std::size_t most = 0;
  for (const Row& row : rows)
    most += labels.has(row.text) || labels.has(Fields(row.text, kWholeLines)[0]) ? 3 : 0;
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
    if (body < table.size() && !table.row(body).after_gap && table[row].size() + 1 >= table[body].size() &&
        (table[row].size() > 1 || table[body].size() == 1 || has_row_numbers(table.from(body))))
      break;
  }
  return table.columns(body > 0 ? Names(table[body - 1]) : Names(), body);
}

NodeColumns find_node_columns(const Columns& table, const KnownLabels& labels, const NodeRequest& request) {
  return table.body.empty() ? NodeColumns{0} : Finder(table, labels, request).find();
}

}  // namespace tcim
