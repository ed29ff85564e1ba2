#include "formats/seeds/node_table.hpp"

#include <map>

#include "formats/bytes/foreign_files.hpp"
#include "formats/bytes/words.hpp"
#include "formats/seeds/label_lookup.hpp"
#include "formats/seeds/node_columns.hpp"
#include "formats/seeds/seed_file.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/row_reader.hpp"
#include "formats/tables/table.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {
namespace {

struct NodeTableLayout {
  char separator = 0;  // 0 for a plain list, whose rows are labels
  std::size_t head_rows = 0;
  std::size_t label_column = 0;
  std::size_t number_column = 1;
  std::size_t width = 2;
  char decimal_mark = '.';
};

bool is_amount(std::string_view field) { return parse_amount(field, '.').has_value(); }

struct QuantityWords {
  std::string_view noun;
  std::string_view option;        // It names the column.
  std::string_view column_names;  // The best comes first.
};

QuantityWords words_for(Quantity quantity) {
  constexpr std::array<QuantityWords, 3> kWords{
      {{"value", "<<value_column>>", "value values worth weight"},
       {"cost", "<<cost_column>>", "cost costs price prices fee"},
       {"group", "<<group_column>>",
        "group groups community department dept team category class segment cluster"}}};
  return kWords.at(static_cast<std::size_t>(quantity));
}

// From 0 for the best name; nothing if it is none for the quantity.
std::optional<std::size_t> rank_as_quantity(std::string_view name, Quantity quantity) {
  std::string_view names = words_for(quantity).column_names;
  const std::string plain = plain_name(name.substr(0, name.find_first_of("([")));  // "Price (EUR)"
  for (std::size_t rank = 0; !names.empty(); ++rank) {
    if (take_word(names) == plain) return rank;
  }
  return std::nullopt;
}

class LayoutFinder {
 public:
  LayoutFinder(std::span<const Row> rows, const Labels& labels, Quantity quantity, const TextInput& input)
      : rows_(rows), labels_(labels), quantity_(quantity), input_(input) {}

  NodeTableLayout find(const std::string& column, const std::string& node_column) {
    layout_.separator = find_separator();
    for (const Row& row : rows_) {
      check_field_count(fields_.emplace_back(row.text, layout_.separator == 0 ? '\t' : layout_.separator),
                        row.line, input_);
    }
    find_head();
    if (layout_.separator == 0) return layout_;
    const NodeColumns columns{input_, labels_, names_, body(), layout_.width};
    const std::optional<std::size_t> numbers =
        column.empty() ? named_numbers() : find_column(column, names_, layout_.width);
    if (!column.empty() && !numbers) refuse_columns(fmt::format("there is no column '{}'", excerpt(column)));
    // Of two columns with no telling names, the second holds the numbers if it can.
    const bool is_pair =
        layout_.width == 2 && !rank_as(Role::Node, name_of(1)) &&
        (is_for_groups() ? 2 * columns.count_labels(0) >= body().size() : mostly(1, is_amount)) &&
        !has_fractions(body(), 0);
    layout_.label_column = columns.find_nodes(node_column, !numbers && is_pair ? 1 : numbers);
    layout_.number_column = numbers ? *numbers : only_numbers();
    if (layout_.label_column == layout_.number_column)
      refuse_columns(
          fmt::format("the labels and the {} cannot be one column", is_for_groups() ? "groups" : "numbers"));
    if (!is_for_groups()) find_decimal_mark();
    return layout_;
  }

 private:
  bool is_label(std::string_view text) const { return find_label(labels_, text).has_value(); }
  Rows body() const { return std::span(fields_).subspan(layout_.head_rows); }
  std::string_view option() const { return words_for(quantity_).option; }
  bool is_for_groups() const { return quantity_ == Quantity::Group; }

  template <class Test>
  bool mostly(std::size_t column, const Test& test) const {
    return 2 * std::ranges::count_if(body(), [&](const Fields& row) { return test(row[column]); }) >=
           std::ssize(body());
  }

  // Picks the separator under which the most rows have a label and a number, or else just a label.
  char find_separator() const {
    char best = 0;
    std::size_t most = 0;
    for (const Row& row : rows_) most += is_label(trimmed(row.text)) ? 3 : 0;
    for (const char separator : kSeparators) {
      std::size_t points = 0;
      for (const Row& row : rows_) {
        const Fields fields(row.text, separator);
        if (fields.written() < 2) continue;
        const auto* const label =
            std::ranges::find_if(fields, [&](std::string_view field) { return is_label(field); });
        const auto is_number = [&](const std::string_view& field) {
          return &field != label && is_amount(field);
        };
        points += (label != fields.end() ? 2 : 0) + (std::ranges::any_of(fields, is_number) ? 1 : 0);
      }
      if (points > most) best = separator;
      most = std::max(most, points);
    }
    return best;
  }

  // Above the data stand rows with no number and no label. The last of them names the columns.
  void find_head() {
    const auto is_data = [&](std::string_view field) {
      return is_amount(field) || (is_label(field) && !is_column_name(field));
    };
    const std::size_t most = layout_.separator == 0 ? 1 : kMostTitleRows + 1;
    std::size_t& head = layout_.head_rows;
    for (; head < std::min(most, fields_.size() - 1); ++head) {
      const Fields& row = fields_[head];
      // A row of groups has no number to show that it is data. So whatever follows a header is, known or not.
      if (is_for_groups() && head > 0 && fields_[head - 1].size() > 1) break;
      const bool of_pandas = row.size() == 2 && row[0].empty() && row[1] == "0";
      const bool is_title = rows_[head + 1].after_gap && row.size() == 1 && !is_label(row[0]);
      if (!of_pandas && !is_title && std::ranges::any_of(row, is_data)) break;
      if (layout_.separator == 0 && (is_label(row[0]) || !(is_column_name(row[0]) || labels_.all_numbers)))
        break;
    }
    layout_.width = 0;
    for (const Fields& row : body()) layout_.width = std::max(layout_.width, row.size());
    if (head == 0) return;
    names_.assign(fields_[head - 1].begin(), fields_[head - 1].end());
    // R gives the column of its rows' names no name.
    const bool is_short = std::ranges::all_of(
        body(), [&](const Fields& row) { return row.size() == fields_[head - 1].written() + 1; });
    if (is_short) names_.insert(names_.begin(), "");
    if (names_.size() > 1)
      layout_.width = std::max(names_.size(), std::min(layout_.width, fields_[head - 1].written()));
    const auto is_telling = [&](std::string_view name) {
      return is_column_name(name) || rank_as_quantity(name, quantity_);
    };
    if (head > 1 || !std::ranges::any_of(names_, is_telling)) {
      input_.note(fmt::format("took {} down to '{}' for a header", counted(head, "row"),
                              excerpt(rows_[head - 1].text)));
    }
  }

  std::string_view name_of(std::size_t column) const { return column < names_.size() ? names_[column] : ""; }

  [[noreturn]] void refuse_columns(const std::string& cause) const {
    const Row& row = rows_[std::max<std::size_t>(layout_.head_rows, 1) - 1];
    input_.refuse_at(row.line, "{} in '{}'; pick one with {}, by name or by number from 1", cause,
                     excerpt(row.text), option());
  }

  std::optional<std::size_t> named_numbers() const {
    std::optional<std::size_t> best;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      const std::optional<std::size_t> rank = rank_as_quantity(names_[column], quantity_);
      if (rank && (!best || rank < rank_as_quantity(names_[*best], quantity_))) best = column;
    }
    return best;
  }

  std::size_t only_numbers() const {
    const auto names_another = [&](std::string_view name) {
      return rank_as_quantity(name, Quantity::Value) || rank_as_quantity(name, Quantity::Cost);
    };
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < std::max<std::size_t>(layout_.width, 2); ++column) {
      const bool is_index =
          column == 0 && !names_.empty() && (name_of(0).empty() || rank_as(Role::Index, name_of(0)));
      if (column == layout_.label_column || is_index || names_another(name_of(column))) continue;
      if (layout_.width <= 2 || is_for_groups() || mostly(column, is_amount)) found.push_back(column);
    }
    if (found.size() != 1) {
      refuse_columns(fmt::format("{} could hold the {}s", found.empty() ? "no column" : "several columns",
                                 words_for(quantity_).noun));
    }
    if (layout_.width > 2)
      input_.say_guess(
          fmt::format("took the {} from column {}", is_for_groups() ? "groups" : "numbers", found[0] + 1),
          option());
    return found[0];
  }

  void find_decimal_mark() {
    std::string_view doubtful;
    for (const Fields& row : body()) {
      const std::string_view field = row[layout_.number_column];
      if (const std::optional<char> mark = decimal_mark_of_amount(field)) {
        layout_.decimal_mark = *mark;
        return;
      }
      if (doubtful.empty() && is_amount(field) && parse_amount(field, '.') != parse_amount(field, ','))
        doubtful = field;
    }
    layout_.decimal_mark = layout_.separator == ';' ? ',' : '.';
    if (doubtful.empty() || (layout_.decimal_mark == '.' && doubtful.find(',') == std::string_view::npos))
      return;
    input_.note(fmt::format(
        "read '{}' as {}; if that is wrong, remove the marks between thousands, or add a decimal place",
        excerpt(doubtful), parse_amount(doubtful, layout_.decimal_mark).value_or(0)));
  }

  std::span<const Row> rows_;
  const Labels& labels_;
  Quantity quantity_;
  const TextInput& input_;
  std::vector<Fields> fields_;
  std::vector<std::string_view> names_;
  NodeTableLayout layout_;
};

class NodeTableReader {
 public:
  NodeTableReader(TextInput& input, const Labels& labels, Quantity quantity)
      : input_(input),
        labels_(labels),
        quantity_(quantity),
        noun_(words_for(quantity).noun),
        places_from_1_(labels.count) {}

  NumberedNodes read(const std::string& column, const std::string& node_column) {
    const std::string_view start = trimmed(input_.peek(kLongestLabel).substr(0, kLongestLabel));
    if (start.find_first_of("[{") == 0 && !starts_with_label(start.substr(0, start.find_first_of("\r\n")))) {
      refuse_list_for(column);
      for (const NodeId node : read_seed_file(input_, labels_).nodes) add(node, 1, 0);
    } else {
      read_rows(column, node_column);
    }
    if (table_.nodes.empty())
      refuse("{} names no node; give a label and a {} on each line", input_.name(), noun_);
    if (quantity_ == Quantity::Value && std::ranges::max(table_.numbers) == 0)
      refuse("{}: all values are 0, so there is nothing to win; give some node a value", input_.name());
    return std::move(table_);
  }

 private:
  bool starts_with_label(std::string_view line) const {
    return labels_.find(trimmed(line)) || std::ranges::any_of(kSeparators, [&](char separator) {
             return labels_.find(Fields(line, separator)[0]).has_value();
           });
  }

  void refuse_list_for(const std::string& column) const {
    if (quantity_ == Quantity::Value && column.empty()) return;
    refuse("{} is a list of labels, with no column of {}s; give a label and a {} on each line", input_.name(),
           noun_, noun_);
  }

  void read_rows(const std::string& column, const std::string& node_column) {
    RowReader reader(input_, [&](std::string_view line) {
      return trimmed(line).find_first_of("#%") == 0 && starts_with_label(line);
    });
    const RowSample sample = reader.sample();
    if (sample.rows.empty() || is_lone_header(sample, labels_)) return;
    if (!starts_with_label(sample.rows[0].text)) refuse_known_text(input_.name(), sample.rows[0].text);
    layout_ = LayoutFinder(sample.rows, labels_, quantity_, input_).find(column, node_column);
    if (layout_.separator == 0) refuse_list_for(column);
    if (layout_.head_rows > 0) header_ = sample.rows[layout_.head_rows - 1].text;
    for (const Row& row : std::span(sample.rows).subspan(layout_.head_rows)) read_row(row);
    for (Row row; reader.next(row);) read_row(row);
    reader.note_doubtful_comments();
  }

  void read_row(const Row& row) {
    if (row.text == header_) return;  // as in joined files
    fields_.split(row.text, layout_.separator == 0 ? '\t' : layout_.separator);
    if (layout_.separator == 0) {
      const bool is_bare = fields_.size() != 1 || labels_.find(trimmed(row.text));
      return add(node_labelled(labels_, is_bare ? trimmed(row.text) : fields_[0], input_, row.line), 1,
                 row.line);
    }
    if (fields_.size() > layout_.width) {
      input_.refuse_at(row.line,
                       "'{}' has {}, not {}; put quotes around a label or a number that holds the separator",
                       excerpt(row.text), counted(fields_.size(), "field"), layout_.width);
    }
    add(node_labelled(labels_, fields_[layout_.label_column], input_, row.line),
        number_in(fields_[layout_.number_column], row.line), row.line);
  }

  double number_of_group(std::string_view name) {
    const auto [group, is_new] = groups_.emplace(name, table_.names.size());
    if (is_new) table_.names.emplace_back(name);
    return static_cast<double>(group->second);
  }

  std::string shown(double number) const {
    if (quantity_ != Quantity::Group) return fmt::format("{}", number);
    return fmt::format("'{}'", excerpt(table_.names[static_cast<std::size_t>(number)]));
  }

  double number_in(std::string_view field, std::uint64_t line) {
    if (quantity_ == Quantity::Group) return number_of_group(field);
    const std::optional<double> number = parse_amount(field, layout_.decimal_mark);
    if (number && (quantity_ == Quantity::Value ? *number >= 0 : *number > 0)) return *number + 0.0;
    const std::string cause = field.empty() ? "is missing"
                                            : fmt::format("'{}' is {}", excerpt(field),
                                                          !number       ? "not a finite number"
                                                          : *number < 0 ? "negative"
                                                                        : "0");
    input_.refuse_at(line, "the {} {}; {}", noun_, cause,
                     quantity_ == Quantity::Value
                         ? "give 0 or more"
                         : "give one above 0, or pass a node that is free to <<own>>");
  }

  void add(NodeId node, double number, std::uint64_t line) {
    if (const std::uint32_t place = places_from_1_[node]; place > 0) {
      if (table_.numbers[place - 1] == number) return;
      input_.refuse_at(line, "'{}' has the {} {} here, and {} on line {}; keep one", excerpt(labels_[node]),
                       noun_, shown(number), shown(table_.numbers[place - 1]), lines_[place - 1]);
    }
    table_.nodes.push_back(node);
    table_.numbers.push_back(number);
    lines_.push_back(line);
    places_from_1_[node] = static_cast<std::uint32_t>(lines_.size());
  }

  TextInput& input_;
  const Labels& labels_;
  Quantity quantity_;
  std::string_view noun_;
  NodeTableLayout layout_;
  std::string header_;
  Fields fields_;
  NumberedNodes table_;
  std::map<std::string, std::size_t> groups_;
  Buffer<std::uint64_t> lines_;
  Buffer<std::uint32_t> places_from_1_;  // for each node
};

}  // namespace

NumberedNodes read_node_table(TextInput& input, const Labels& labels, Quantity quantity,
                              const std::string& column, const std::string& node_column) {
  return NodeTableReader(input, labels, quantity).read(column, node_column);
}

NumberedNodes read_node_table(const std::filesystem::path& file, const Labels& labels, Quantity quantity,
                              const std::string& column, const std::string& node_column,
                              const Callbacks& callbacks) {
  Origin origin{callbacks, input_name(file)};
  TextInput input(open_file(file, origin), origin);
  return read_node_table(input, labels, quantity, column, node_column);
}

}  // namespace tcim
