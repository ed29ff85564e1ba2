#include "formats/tables/table_columns.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"

namespace tcim {
namespace {

class ColumnFinder {
 public:
  ColumnFinder(const Table& table, const TableHead& head, const TextInput& input)
      : table_(table),
        head_(head),
        input_(input),
        body_(table.from(head.body())),
        shift_(head.unnamed_index ? 1 : 0) {
    if (head.header != nullptr) {
      columns_.width = head.header->size() + shift_;
      columns_.most_fields = head.header->written() + shift_;
    } else if (!body_.empty()) {
      columns_.width = columns_.most_fields = std::max<std::size_t>(body_[0].size(), 2);
    }
    columns_.value_in_attributes = columns_.width == 3 && !body_.empty() && is_attribute_list(body_[0][2]);
  }

  TableColumns find(const std::vector<std::string>& wanted) {
    columns_.direction = named(Role::Direction);
    if (wanted.empty()) {
      find_ends();
      find_value();
      list_passed_over();
    } else {
      take(wanted);
    }
    if (columns_.value_in_attributes) find_attribute(wanted.size() > 2 ? wanted[2] : "");
    if (columns_.value && !columns_.value_in_attributes) columns_.value_name = name_of(*columns_.value);

    columns_.decimal_mark = decimal_mark();
    return columns_;
  }

 private:
  std::string_view name_of(std::size_t column) const {
    return head_.header == nullptr || column < shift_ ? "" : (*head_.header)[column - shift_];
  }

  std::optional<std::size_t> named(Role role) const {
    const std::optional<std::size_t> column =
        head_.header != nullptr ? column_for(role, *head_.header) : std::nullopt;
    return column ? std::optional(*column + shift_) : std::nullopt;
  }

  [[noreturn]] void refuse_columns(const std::string& cause) const {
    input_.refuse_at(table_.line(head_.title_rows),
                     "{} in '{}'; pick the columns with <<columns>>, by name or by number from 1", cause,
                     excerpt(table_.sample.rows[head_.title_rows].text));
  }

  std::size_t column_called(const std::string& name) const {
    if (const std::optional<std::uint64_t> number = parse_whole(name)) {
      if (*number >= 1 && *number <= std::max(columns_.most_fields, widest_row())) return *number - 1;
      refuse_columns(fmt::format("there is no column {}", name));
    }
    std::optional<std::size_t> alike;
    for (std::size_t column = columns_.width; head_.header != nullptr && column-- > 0;) {
      if (name_of(column) == name) return column;
      if (plain_name(name_of(column)) == plain_name(name)) alike = column;
    }
    if (!alike) refuse_columns(fmt::format("no column is named '{}'", excerpt(name)));
    return *alike;
  }

  std::size_t widest_row() const {
    std::size_t widest = 0;
    for (const Fields& row : body_) widest = std::max(widest, row.written());
    return widest;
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
    columns_.may_end_empty = true;
    if (head_.header != nullptr) return;
    columns_.width = std::max({columns_.source, columns_.target, columns_.value.value_or(0)}) + 1;
    columns_.most_fields = kMostFields;
  }

  bool is_index(std::size_t column) const {
    if (head_.header == nullptr) return false;
    return name_of(column).empty() || plain_name(name_of(column)).starts_with("unnamed") ||
           (column == 0 && rank_as(Role::Index, name_of(0)) && has_row_numbers(body_) && columns_.width > 2 &&
            !names_a_value(2));
  }

  bool names_a_value(std::size_t column) const {
    return rank_as(Role::Probability, name_of(column)) || rank_as(Role::Weight, name_of(column));
  }

  // An end that the header does not name is the first column that is nothing else.
  void find_ends() {
    std::optional<std::size_t> source = named(Role::Source);
    std::optional<std::size_t> target = named(Role::Target);
    columns_.may_end_empty = (source && target) || (is_column_name(name_of(0)) && is_column_name(name_of(1)));
    // Half of a doubtful pair, like the "v" of "v,w", says nothing.
    if (!(source && target) && columns_.width == 2 && name_of(0).size() == 1) return;
    for (std::size_t column = 0; column < columns_.width; ++column) {
      if (column == source || column == target || is_index(column) || names_a_value(column) ||
          column == columns_.direction)
        continue;
      if (!source) {
        source = column;
      } else if (!target) {
        target = column;
      }
    }
    if (!source || !target)
      refuse_columns(fmt::format("no column can be the edges' {}", source ? "target" : "source"));
    columns_.source = *source;
    columns_.target = *target;
  }

  void find_value() {
    if (head_.header == nullptr || columns_.value_in_attributes) {
      if (columns_.width > 2) columns_.value = 2;
      return;
    }
    std::optional<std::size_t> best_rank;
    for (std::size_t column = 0; column < columns_.most_fields; ++column) {
      if (column == columns_.source || column == columns_.target || (column == 0 && is_index(column)))
        continue;
      const std::optional<std::size_t> rank = rank_as_value(name_of(column), "");
      if (!rank || (best_rank && *rank >= *best_rank)) continue;
      if (!names_a_value(column) && !is_numeric_column(body_, column)) continue;
      best_rank = rank;
      columns_.value = column;
    }
  }

  void list_passed_over() {
    if (head_.header == nullptr || columns_.value_in_attributes) return;
    const bool guessed_ends = !named(Role::Source) || !named(Role::Target);
    const bool guessed_value = columns_.value && !names_a_value(*columns_.value);
    for (std::size_t column = 0; column < columns_.width; ++column) {
      const bool used = column == columns_.source || column == columns_.target || column == columns_.value ||
                        column == columns_.direction;
      if (used || is_index(column) || rank_as(Role::Index, name_of(column))) continue;
      if (guessed_ends || (guessed_value && is_numeric_column(body_, column)))
        columns_.passed_over.emplace_back(name_of(column));
    }
  }

  void find_attribute(std::string_view wanted) {
    if (parse_whole(wanted)) wanted = "";
    columns_.value_name = wanted.empty() ? "weight" : wanted;
    std::optional<std::size_t> best_rank;
    for (const Fields& row : body_) {
      for (const Attribute& attribute : numeric_attributes(row[2])) {
        const std::optional<std::size_t> rank = rank_as_value(attribute.name, wanted);
        if (!rank || (best_rank && *rank >= *best_rank)) continue;
        best_rank = rank;
        columns_.value_name = attribute.name;
      }
    }
  }

  char decimal_mark() const {
    for (const Fields& row : body_) {
      if (const std::optional<char> mark = decimal_mark_of(row[columns_.value.value_or(2)])) return *mark;
    }
    return table_.separator == ';' ? ',' : '.';
  }

  const Table& table_;
  const TableHead& head_;
  const TextInput& input_;
  std::span<const Fields> body_;
  std::size_t shift_;  // from the header's fields to the rows'
  TableColumns columns_;
};

}  // namespace

TableColumns find_columns(const Table& table, const TableHead& head, const ReadOptions& options,
                          const TextInput& input) {
  return ColumnFinder(table, head, input).find(options.columns);
}

}  // namespace tcim
