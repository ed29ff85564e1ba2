#include "formats/seeds/node_table.hpp"

#include "formats/bytes/foreign_files.hpp"
#include "formats/bytes/words.hpp"
#include "formats/seeds/label_lookup.hpp"
#include "formats/seeds/node_table_layout.hpp"
#include "formats/seeds/seed_file.hpp"
#include "formats/tables/amounts.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/table.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {
namespace {

class NodeTableReader {
 public:
  NodeTableReader(TextInput& input, const Labels& labels, Quantity quantity)
      : input_(input),
        labels_(labels),
        quantity_(quantity),
        noun_(quantity == Quantity::Value ? "value" : "cost"),
        places_from_1_(labels.count) {}

  NumberedNodes read(const std::string& column) {
    const std::string_view start = trimmed(input_.peek(kLongestLabel).substr(0, kLongestLabel));
    if (start.find_first_of("[{") == 0 && !starts_with_label(start.substr(0, start.find_first_of("\r\n")))) {
      refuse_list_for(column);
      for (const NodeId node : read_seed_file(input_, labels_).nodes) add(node, 1, 0);
    } else {
      read_rows(column);
    }
    if (table_.nodes.empty())
      refuse("{} names no node; give a label and a {} on each line", input_.name(), noun_);
    if (std::ranges::max(table_.numbers) == 0)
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

  void read_rows(const std::string& column) {
    RowReader reader(input_, [&](std::string_view line) {
      return trimmed(line).find_first_of("#%") == 0 && starts_with_label(line);
    });
    const RowSample sample = reader.sample();
    if (sample.rows.empty()) return;
    if (!starts_with_label(sample.rows[0].text)) refuse_known_text(input_.name(), sample.rows[0].text);
    layout_ = find_node_table_layout(sample.rows, labels_, quantity_, column, input_);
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

  double number_in(std::string_view field, std::uint64_t line) const {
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
                       noun_, number, table_.numbers[place - 1], lines_[place - 1]);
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
  Buffer<std::uint64_t> lines_;
  Buffer<std::uint32_t> places_from_1_;  // for each node
};

}  // namespace

NumberedNodes read_node_table(TextInput& input, const Labels& labels, Quantity quantity,
                              const std::string& column) {
  return NodeTableReader(input, labels, quantity).read(column);
}

NumberedNodes read_node_table(const std::filesystem::path& file, const Labels& labels, Quantity quantity,
                              const std::string& column, const Callbacks& callbacks) {
  Origin origin{callbacks, input_name(file)};
  TextInput input(open_file(file, origin), origin);
  return read_node_table(input, labels, quantity, column);
}

}  // namespace tcim
