#include "formats/tables/table_columns.hpp"

#include <fmt/ranges.h>

#include "base/numbers.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/parts.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "graph/labels.hpp"
#include "graph/read_options.hpp"

namespace tcim {
namespace {

class ColumnFinder {
 public:
  ColumnFinder(const Table& table, const TableHead& head, const ReadOptions& options)
      : table_(table),
        head_(head),
        options_(options),
        body_(table.from(head.body())),
        names_(head.names.begin(), head.names.end()) {
    if (head.header != nullptr) {
      columns_.width = names_.size();
      columns_.most_fields = names_.size() + head.header->written() - head.header->size();
    } else if (!body_.empty()) {
      // The first row's last cells may be empty, but a column that is empty in all rows is none.
      columns_.width = columns_.most_fields =
          std::max<std::size_t>(std::min(body_[0].written(), widest(&Fields::size)), 2);
    }
    columns_.value_in_attributes = columns_.width == 3 && !body_.empty() && is_attribute_list(body_[0][2]);
  }

  TableColumns find() {
    const std::vector<std::string>& wanted = options_.columns;
    columns_.direction = column_for(Role::Direction, names_);
    if (reads_lengths(options_)) {
      columns_.length_in_attributes = columns_.value_in_attributes;
      columns_.length = columns_.length_in_attributes
                            ? 2
                            : column_called(options_.lengths, "the column of lengths with <<lengths>>");
    }
    if (wanted.empty() || wanted.back().empty()) {
      find_ends();
      find_tie();
      find_value();
      report_guesses();
    } else {
      take(wanted);
    }
    if (columns_.direction && !options_.directed.has_value()) report_unknown_types(*columns_.direction);
    if (columns_.value) columns_.value_name = name_of(*columns_.value);
    if (columns_.value_in_attributes) find_attribute(wanted.size() > 2 ? wanted[2] : "");
    columns_.decimal_mark = decimal_mark();
    return columns_;
  }

 private:
  std::string_view name_of(std::size_t column) const { return column < names_.size() ? names_[column] : ""; }

  std::size_t widest(std::size_t (Fields::*width)() const) const {
    std::size_t most = 0;
    for (const Fields& row : body_) most = std::max(most, (row.*width)());
    return most;
  }

  [[noreturn]] void refuse_columns(const std::string& cause,
                                   std::string_view choice = "the columns with <<columns>>") const {
    const Row& row = table_.row(std::min(head_.title_rows, table_.size() - 1));
    table_.input().refuse_at(row.line, "{} in '{}'; pick {}, by name or by number from 1", cause,
                             excerpt(row.text), choice);
  }

  std::size_t column_called(const std::string& name,
                            std::string_view choice = "the columns with <<columns>>") const {
    const std::size_t width = std::max(columns_.most_fields, widest(&Fields::written));
    if (const std::optional<std::size_t> column = find_column(name, names_, width)) return *column;
    refuse_columns(parse_whole(name) ? "there is no column " + name
                                     : fmt::format("no column is named '{}'", excerpt(name)),
                   choice);
  }

  bool is_length(std::size_t column) const {
    return column == columns_.length && !columns_.length_in_attributes;
  }

  void take(const std::vector<std::string>& wanted) {
    columns_.source = column_called(wanted[0]);
    columns_.target = column_called(wanted[1]);
    columns_.value_in_attributes = columns_.value_in_attributes && wanted.size() > 2;
    if (wanted.size() > 2) columns_.value = columns_.value_in_attributes ? 2 : column_called(wanted[2]);
    if (columns_.source == columns_.target || columns_.value == columns_.source ||
        columns_.value == columns_.target) {
      refuse_columns("<<columns>> names one column twice");
    }
    if (is_length(columns_.source) || is_length(columns_.target) ||
        (columns_.value && is_length(*columns_.value)))
      refuse_columns("<<columns>> and <<lengths>> name the same column");
    if (wanted.size() == 2 && options_.probability == "auto" &&
        widest(&Fields::size) > (columns_.length ? 3 : 2)) {
      table_.input().note(
          "the other columns were ignored; to read probabilities, name their column too: "
          "<<columns=SOURCE,TARGET,VALUE>>");
    }
    if (head_.header != nullptr) return;
    columns_.width = std::max({columns_.source, columns_.target, columns_.value.value_or(0),
                               columns_.length.value_or(0)}) +
                     1;
    columns_.most_fields = kMostFields;
  }

  bool names_a_value(std::size_t column) const {
    return rank_as(Role::Probability, name_of(column)) || rank_as(Role::Weight, name_of(column));
  }

  bool is_index(std::size_t column) const {
    if (head_.header == nullptr) return false;
    return name_of(column).empty() || plain_name(name_of(column)).starts_with("unnamed") ||
           (column == 0 && rank_as(Role::Index, name_of(0)) && has_row_numbers(body_) && columns_.width > 2 &&
            !names_a_value(2));
  }

  bool is_time(std::size_t column) const {
    return rank_as(Role::Time, name_of(column)) || has_word(name_of(column), "date timestamp") ||
           has_dates(body_, column);
  }

  // A column of 0 and 1 may be the nodes of a tiny graph, unless two other columns are named as ids.
  bool is_flag(std::size_t column) const {
    const auto names_an_id = [](std::string_view name) {
      return has_word(name, "id") || rank_as(Role::Node, name);
    };
    return columns_.width > 2 && has_truths(body_, column) && !names_an_id(name_of(column)) &&
           !rank_as(Role::Source, name_of(column)) && !rank_as(Role::Target, name_of(column)) &&
           (!has_numbers(body_, column) || rank_as(Role::Tie, name_of(column)) ||
            std::ranges::count_if(names_, names_an_id) >= 2);
  }

  std::optional<std::size_t> given_end(std::size_t end) const {
    const bool is_given = end < options_.columns.size() && !options_.columns[end].empty();
    return is_given ? std::optional(column_called(options_.columns[end])) : std::nullopt;
  }

  bool is_taken(std::size_t column) const {
    return column == columns_.source || column == columns_.target || is_length(column);
  }

  // This is weak evidence, because node ids can look the same.
  bool may_be_time(std::size_t column) const {
    if (rank_as(Role::Node, name_of(column))) return false;
    return has_unix_times(body_, column) || has_fractions(body_, column) ||
           (column == 0 && plain_name(name_of(0)) == "t");
  }

  // Returns the columns that could be the source or the target, from left to right.
  std::vector<std::size_t> possible_ends() const {
    std::vector<std::size_t> ends;
    for (std::size_t column = 0; column < columns_.width; ++column) {
      if (!is_index(column) && !names_a_value(column) && column != columns_.direction && !is_time(column) &&
          !is_length(column) && !is_flag(column))
        ends.push_back(column);
    }
    if (names_both_ends(names_)) return ends;
    if (ends.size() > 2 && ends[2] == 2 && has_relation_between_ends(body_)) std::erase(ends, 1);
    std::vector<std::size_t> likely = ends;
    std::erase_if(likely, [&](std::size_t column) { return may_be_time(column); });
    return likely.size() >= 2 && hold_one_kind_of_label(body_, likely[0], likely[1]) ? likely : ends;
  }

  // An end that the header does not name is the first column that can be one.
  void find_ends() {
    std::vector<std::size_t> ends = possible_ends();
    std::vector<std::string_view> names(columns_.width);
    for (const std::size_t column : ends) names[column] = name_of(column);
    std::optional<std::size_t> source = column_for(Role::Source, names);
    std::optional<std::size_t> target = column_for(Role::Target, names);
    named_ends_ = source && target;
    for (std::optional<std::size_t>* end : {&source, &target}) {
      // Alone, the "v" of "v,w" says nothing, and nor does a "following" that is far to the right.
      if (!named_ends_ && *end &&
          (names[**end].size() == 1 ||
           (names_a_relation(names[**end]) && ends.size() > 2 && **end > ends[1])))
        end->reset();
    }
    if (given_end(0)) source = given_end(0);
    if (given_end(1)) target = given_end(1);
    if (source == target) (given_end(0) ? target : source).reset();
    named_ends_ = named_ends_ || (given_end(0) && given_end(1));
    if (!source && !target && columns_.width == 2 && name_of(0).size() == 1) return;
    for (const std::size_t column : ends) {
      if (column != source && column != target && !(source && target)) (source ? target : source) = column;
    }
    if (!source || !target)
      refuse_columns(fmt::format("no column can be the edges' {}", source ? "target" : "source"));
    columns_.source = *source;
    columns_.target = *target;
  }

  // Surveys and R's tables have a row for every pair, and a column that says whether it is an edge.
  void find_tie() {
    for (std::size_t column = 0; column < names_.size() && !columns_.tie; ++column) {
      const bool counts = plain_name(names_[column]) == "freq" && has_numbers(body_, column);
      if (is_taken(column) || is_index(column) || !(counts || has_truths(body_, column))) continue;
      const auto says_no = [&](const Fields& row) { return truth_of(row[column]) == false; };
      if (rank_as(Role::Tie, names_[column])) {
        columns_.tie = column;
        table_.input().say_guess(fmt::format("a row with 0 or false in {} is no edge", shown(column)),
                                 "<<columns=SOURCE,TARGET>>");
      } else if (std::ranges::any_of(body_, says_no) &&
                 is_listed(options_.probability, "auto weighted-cascade")) {
        table_.input().note(fmt::format(
            "rows with 0 or false in {} were read as edges too; if they are none, name that column 'tie'",
            shown(column)));
      }
    }
  }

  bool holds_times(std::size_t column) const {
    return !names_a_value(column) && options_.probability != "column" &&
           (is_time(column) || has_unix_times(body_, column));
  }

  void find_value() {
    if (names_.empty() || columns_.value_in_attributes) {
      std::size_t next = std::max(columns_.source, columns_.target) + 1;
      if (is_length(next)) ++next;
      if (next < columns_.width && !holds_times(next)) columns_.value = next;
      return;
    }
    std::optional<std::size_t> best_rank;
    for (std::size_t column = 0; column < columns_.most_fields; ++column) {
      if (is_taken(column) || (column == 0 && is_index(column)) || holds_times(column) ||
          (column == columns_.tie && options_.probability == "auto" && !has_fractions(body_, column)))
        continue;
      const std::optional<std::size_t> rank = rank_as_value(name_of(column), "");
      if (!rank || (best_rank && *rank >= *best_rank)) continue;
      if (!names_a_value(column) && !has_numbers(body_, column)) continue;
      best_rank = rank;
      columns_.value = column;
    }
  }

  std::string shown(std::size_t column) const {
    return name_of(column).empty() ? fmt::format("column {}", column + 1)
                                   : fmt::format("'{}'", excerpt(name_of(column)));
  }

  bool guesses_value() const {
    return columns_.value && !names_a_value(*columns_.value) &&
           is_listed(options_.probability, "auto column normalized");
  }

  // The unused columns that could as well be an end or the value.
  std::vector<std::string> passed_over() const {
    constexpr std::size_t kMostShown = 5;
    const bool guessed_ends = !names_both_ends(names_) && !(given_end(0) && given_end(1));
    std::vector<std::string> columns;
    for (std::size_t column = 0; column < columns_.width && columns.size() < kMostShown; ++column) {
      if (is_taken(column) || column == columns_.value || column == columns_.direction ||
          column == columns_.tie || is_index(column) || rank_as(Role::Index, name_of(column)))
        continue;
      if (guessed_ends || (guesses_value() && has_numbers(body_, column)))
        columns.push_back(shown(column) + (holds_times(column) ? " (times)" : ""));
    }
    return columns;
  }

  void report_unknown_types(std::size_t column) const {
    const auto unknown = std::ranges::find_if(
        body_, [&](const Fields& row) { return !is_missing(row[column]) && !is_directed_type(row[column]); });
    if (unknown == body_.end()) return;
    table_.input().say_guess(
        fmt::format("read edges of the type '{}' as directed", excerpt((*unknown)[column])),
        "<<directed=false>>");
  }

  void report_guesses() const {
    const TextInput& input = table_.input();
    const std::string ends = fmt::format("from {} to {}", shown(columns_.source), shown(columns_.target));
    if (!options_.reverse && !(given_end(0) && given_end(1)) &&
        (names_a_relation(name_of(columns_.source)) || names_a_relation(name_of(columns_.target)))) {
      input.say_guess("influence flows " + ends + ", by their names", "<<reverse=true>>");
    }
    if (names_.empty() && body_.size() > 4 && has_row_numbers(body_) &&
        std::ranges::all_of(body_, [](const Fields& row) { return is_whole_number(row[2]); })) {
      input.say_guess("column 1 counts the rows, but was read as the source and not as an index",
                      "<<columns=2,3>>");
    }
    const std::vector<std::string> unused = passed_over();
    const bool guessed_value = guesses_value() && !columns_.value_in_attributes;
    const bool odd_ends =
        has_fractions(body_, columns_.source) != has_fractions(body_, columns_.target) ||
        (columns_.width > 2 && may_be_time(columns_.source) != may_be_time(columns_.target));
    const bool plain = names_.empty() ? !has_text(body_, 2) && !odd_ends : named_ends_ && !guessed_value;
    if (plain && unused.empty()) return;
    const bool knows_ends = given_end(0) && given_end(1);
    std::string guess = knows_ends ? "took the edges" : "took the edges " + ends;
    if (columns_.value) guess += " with values in " + shown(*columns_.value);
    if (!unused.empty()) guess += fmt::format(", and passed over {}", fmt::join(unused, ", "));
    input.say_guess(guess, knows_ends ? "<<columns=VALUE>>" : "<<columns=SOURCE,TARGET[,VALUE]>>");
  }

  void find_attribute(std::string_view wanted) {
    if (parse_whole(wanted)) wanted = "";
    ValueChoice choice(wanted);
    for (const Fields& row : body_) {
      for (const Attribute& attribute : numeric_attributes(row[2])) {
        if (!names_the_length(attribute.name, options_)) choice.offer(attribute.name);
      }
    }
    columns_.value_name = choice.best().value_or(wanted.empty() ? "weight" : wanted);
    if (names_the_length(columns_.value_name, options_)) columns_.value.reset();
    choice.say_guess(table_.input(), "1,2");
  }

  char decimal_mark() const {
    for (const Fields& row : body_) {
      if (const std::optional<char> mark = decimal_mark_of(row[columns_.value.value_or(2)])) return *mark;
      if (const std::optional<char> mark = decimal_mark_of(row[columns_.length.value_or(2)]);
          mark && columns_.length)
        return *mark;
    }
    return table_.separator() == ';' ? ',' : '.';
  }

  const Table& table_;
  const TableHead& head_;
  const ReadOptions& options_;
  Rows body_;
  std::vector<std::string_view> names_;
  bool named_ends_ = false;
  TableColumns columns_;
};

}  // namespace

TableColumns find_columns(const Table& table, const TableHead& head, const ReadOptions& options) {
  return ColumnFinder(table, head, options).find();
}

TableColumns find_columns_in(std::string csv, std::string name, const ReadOptions& options,
                             const Callbacks& callbacks) {
  Origin origin{callbacks, std::move(name)};
  TextInput input(open_parts({}, origin, std::move(csv)), origin);
  const Table table(input, [](std::span<const Row>) { return ','; });
  return find_columns(table, {0, &table[0], {table[0].begin(), table[0].end()}, table.row(0).text}, options);
}

}  // namespace tcim
