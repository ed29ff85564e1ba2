// Adjacency lists: each row has a node, and then the nodes that its edges lead to.
#include "base/numbers.hpp"
#include "formats/bytes/foreign_files.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/readers.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/printed_list.hpp"
#include "formats/tables/table.hpp"
#include "graph/labels.hpp"

namespace tcim {
namespace {

// The first of `marks` outside quotes and brackets.
std::size_t find_mark(std::string_view text, std::string_view marks) {
  bool quoted = false;
  std::ptrdiff_t depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') quoted = !quoted;
    depth += quoted ? 0
                    : static_cast<int>(text[i] == '[' || text[i] == '{') -
                          static_cast<int>(text[i] == ']' || text[i] == '}');
    if (!quoted && depth <= 0 && marks.find(text[i]) != std::string_view::npos) return i;
  }
  return std::string_view::npos;
}

bool has_mark(std::string_view label) { return find_mark(label, ",;|") != std::string_view::npos; }

// Returns the position and length of the mark after the node in "ash: oak" or "ash -> oak".
std::optional<std::pair<std::size_t, std::size_t>> find_node_mark(std::string_view text) {
  if (const std::size_t list = text.find(": ["); list != std::string_view::npos) return std::pair(list, 1);
  const std::size_t place = find_mark(text, ":>\t,;|");
  if (place == std::string_view::npos || place == 0) return std::nullopt;
  if (text[place] == '>' && text[place - 1] == '-') return std::pair(place - 1, 2);
  const bool ends_word = place + 1 == text.size() || is_blank(text[place + 1]) || text[place + 1] == '[';
  if (text[place] == ':' && (ends_word || is_whole_number(trimmed(text.substr(0, place)))))
    return std::pair(place, 1);
  return std::nullopt;
}

// How many neighbours also start a row, if the rows are split in this way.
std::size_t count_known_neighbours(std::span<const Row> rows, char separator) {
  std::set<std::string, std::less<>> heads;
  for (const Row& row : rows) heads.emplace(Fields(row.text, separator)[0]);
  std::size_t known = 0;
  for (const Row& row : rows) {
    const Fields fields(row.text, separator);
    for (std::size_t i = 1; i < fields.size(); ++i) known += heads.contains(fields[i]) ? 1 : 0;
  }
  return known;
}

// A node without neighbours has no separator in its row, so one row that shows a separator is enough.
char detect_list_separator(std::span<const Row> rows) {
  char separator = kBlanks;
  for (const Row& row : rows) {
    std::string_view text = trimmed(std::string_view(row.text).substr(0, row.text.find(" # ")));
    if (const auto node_mark = find_node_mark(text))
      text = trimmed(text.substr(node_mark->first + node_mark->second));
    if (find_mark(text, "\t") != std::string_view::npos) return '\t';
    const std::size_t place = find_mark(text, ",;|");
    if (place == std::string_view::npos || separator != kBlanks) continue;
    std::string_view words = text.substr(0, place);
    const std::string_view first = take_word(words);
    if (is_whole_number(first) && is_whole_number(take_word(words))) return kBlanks;  // "1 2,3"
    separator = text[place];
  }
  // The mark may be a part of the labels, as in "sp|P1|X sp|P2|Y".
  return count_known_neighbours(rows, kBlanks) > count_known_neighbours(rows, separator) ? kBlanks
                                                                                         : separator;
}

class AdjacencyListReader {
 public:
  AdjacencyListReader(TextInput& input, const ReadOptions& options, GraphBuilder& builder)
      : input_(input), options_(options), builder_(builder), table_(input, detect_list_separator) {}

  void read() {
    if (table_.size() == 0) return table_.note_marked_rows();
    const std::size_t first = options_.header.value_or(has_header()) ? 1 : 0;
    const Rows body = table_.from(first);
    has_node_marks_ = first < table_.size() && find_node_mark(table_.row(first).text);
    const bool marks_in_labels =
        std::ranges::any_of(body, [](const Fields& row) { return has_mark(row[0]); });
    packs_lists_ = !has_node_marks_ && !(marks_in_labels && table_.separator() == kBlanks) &&
                   std::ranges::all_of(body, [](const Fields& row) { return row.size() <= 2; });
    builder_.describe(std::string(name_of_separator(table_.separator())));
    report_guesses(first);
    for (std::size_t row = first; row < table_.size(); ++row) read_row(table_.row(row));
    // A separator that the first rows gave no reason to expect would become a part of the labels.
    const bool may_show_late = table_.separator() == kBlanks && !has_node_marks_ &&
                               (packs_lists_ || has_numbers(body, 0)) && !marks_in_labels;
    for (Row row; table_.next(row); read_row(row)) {
      if (may_show_late && has_mark(Fields(row.text, kBlanks)[0]))
        input_.refuse_at(
            row.line, "'{}' has a separator that the first rows lack; move a row with neighbours to the top",
            excerpt(row.text));
    }
    if (input_.extension() == ".adjlist" && !options_.directed.has_value())
      input_.say_guess("read the edges as directed, which NetworkX's .adjlist does not record",
                       "<<directed=false>>");
    table_.note_marked_rows();
  }

 private:
  // "node,neighbours", or a title above an empty row.
  bool has_header() const {
    const Fields& row = table_[0];
    const Rows below = table_.from(1);
    const auto has_its_name = [&](const Fields& other) {
      return std::ranges::find(other, row[0]) != other.end();
    };
    const bool named = row.size() > 1 && row[0].size() > 1 && is_column_name(row[0]) &&
                       !is_digit(row[0].back()) && std::ranges::none_of(row, is_number);
    const bool set_apart =
        below.size() > 1 && table_.row(1).after_gap && !table_.row(2).after_gap && !is_number(row[0]);
    return (named || set_apart) && std::ranges::none_of(below, has_its_name);
  }

  void report_guesses(std::size_t first) const {
    if (options_.header.has_value()) return;
    const std::string text = excerpt(table_.row(0).text);
    if (first == 1) return input_.say_guess(fmt::format("took '{}' for a header", text), "<<header=false>>");
    if (table_[0].size() <= 2 && parse_whole(table_[0][0]) >= table_.size() - 1 && table_.size() > 2) {
      input_.say_guess(fmt::format("read the first row, '{}', as a node and not as counts", text),
                       "<<header=true>>");
    }
  }

  void read_row(const Row& row) {
    builder_.set_line(row.line);
    line_ = row.line;
    node_.reset();
    std::string_view text = row.text;
    if (const auto node_mark = has_node_marks_ ? find_node_mark(text) : std::nullopt) {
      take(Fields(text.substr(0, node_mark->first), '\t')[0]);
      text = trimmed(text.substr(node_mark->first + node_mark->second));
    }
    // A list in brackets is whole, whatever separators it holds.
    const std::size_t bracket = trimmed(text).ends_with(']') || trimmed(text).ends_with('}')
                                    ? text.find_first_of("[{")
                                    : std::string_view::npos;
    const bool after_node = bracket != std::string_view::npos &&
                            Fields(text.substr(0, bracket), table_.separator()).size() == (node_ ? 0 : 1);
    if (node_ && text == "set()") return;
    if (const auto list = after_node && (has_node_marks_ || text[bracket] == '[')
                              ? parse_printed_list(text.substr(bracket))
                              : std::nullopt) {
      take_all(text.substr(0, bracket), table_.separator(), false);
      for (const std::string& label : *list) take(label);
    } else {
      take_all(text, table_.separator(), packs_lists_);
    }
  }

  // A hub's row may be past the limit on fields, so it is split a part at a time.
  void take_all(std::string_view text, char separator, bool unpack) {
    for (Fields fields; !text.empty(); text = fields.rest()) {
      fields.split(text, separator);
      for (const std::string_view field : fields) {
        if (node_ && field.empty()) continue;
        if (unpack && node_) {
          take_packed(field);
        } else {
          take(field);
        }
      }
    }
  }

  // All neighbours in one field: "['oak', 'elm']", "oak;elm" or "2 3".
  void take_packed(std::string_view field) {
    if (const auto list = field.starts_with('[') ? parse_printed_list(field) : std::nullopt) {
      for (const std::string& label : *list) take(label);
    } else if (const std::size_t place = find_mark(field, ",;|"); place != std::string_view::npos) {
      if (!std::exchange(said_packing_, true)) {
        input_.note(
            fmt::format("read '{}' as several neighbours; if it is one label, write the file as an edge list",
                        excerpt(field)));
      }
      take_all(field, field[place], false);
    } else if (field.find_first_not_of("0123456789 ") == std::string_view::npos) {
      take_all(field, kBlanks, false);
    } else {
      take(field);
    }
  }

  // "0.5", "2:0.5", "2 (0.5)" or "{'weight': 0.5}"
  bool is_weight(std::string_view label) const {
    if (label.starts_with("{'") || label == "{}") return true;
    if (is_whole_number(label) || whole_from_decimal(label) || label.starts_with('-')) return false;
    const std::string_view node = node_ ? std::string_view(*node_) : std::string_view();
    if (!is_whole_number(node)) return !is_number(node) && label.starts_with("0.") && is_number(label);
    return is_number(label.substr(label.find(':') + 1)) || label.find('(') != std::string_view::npos;
  }

  void take(std::string_view label) {
    if (!node_) {
      node_ = label;
      return builder_.add_node(label);
    }
    if (is_weight(label)) {
      input_.refuse_at(line_,
                       "'{}' looks like a weight, which an adjacency list cannot have; write an edge list, "
                       "with one edge on each line",
                       excerpt(label));
    }
    builder_.add_edge(std::string_view(*node_), label);
  }

  const TextInput& input_;
  const ReadOptions& options_;
  GraphBuilder& builder_;
  Table table_;
  bool has_node_marks_ = false;
  bool packs_lists_ = false;
  bool said_packing_ = false;
  std::optional<std::string> node_;  // of the row
  std::uint64_t line_ = 0;
};

}  // namespace

void read_adjacency_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  refuse_known_text(input.name(), input.peek(kLongestLabel));
  AdjacencyListReader(input, options, builder).read();
}

}  // namespace tcim
