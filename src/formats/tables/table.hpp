// A table of text. Its first rows are held, split into fields, to work out the layout from; the rest streams.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formats/tables/comment_rule.hpp"
#include "formats/tables/fields.hpp"
#include "formats/tables/row_reader.hpp"

namespace tcim {

using Rows = std::span<const Fields>;

class Table {
 public:
  explicit Table(TextInput& input, char (*find_separator)(std::span<const Row>));
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  const TextInput& input() const { return input_; }
  char separator() const { return separator_; }

  // The rows that are held.
  std::size_t size() const { return fields_.size(); }
  const Fields& operator[](std::size_t row) const { return fields_[row]; }
  Rows from(std::size_t row) const { return std::span(fields_).subspan(std::min(row, size())); }
  const Row& row(std::size_t row) const { return sample_.rows[row]; }

  // Whether they are all.
  bool complete() const { return sample_.complete; }

  // Above the first row.
  std::vector<Row> comments() const { return reader_.comments_above(size() > 0 ? row(0).line : 0); }

  // The rows after those that are held. False at the end.
  bool next(Row& row) { return reader_.next(row); }

  // Says what became of the lines that may be rows or comments. Call it after the last row.
  void note_marked_rows() const;

 private:
  bool take_marked_row(std::string_view text, std::uint64_t line);
  void sort_out_comments();

  const TextInput& input_;
  RowReader reader_;
  RowSample sample_;
  char separator_ = kBlanks;
  std::optional<CommentRule> comment_rule_;
  std::vector<Fields> fields_;
  std::uint64_t marked_rows_ = 0;
};

// Refuses a row past the limit.
void check_field_count(const Fields& row, std::uint64_t line, const TextInput& input);

}  // namespace tcim
