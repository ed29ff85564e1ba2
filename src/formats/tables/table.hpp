// A table of text. Its first rows are held, split into fields, to work out the layout from; the rest streams.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "formats/tables/fields.hpp"
#include "formats/tables/row_reader.hpp"

namespace tcim {

using Rows = std::span<const Fields>;

// Tells a row whose first label starts with # or %, such as "#oak,elm", from a comment.
class CommentRule {
 public:
  // Learns from the first rows, marked ones included.
  CommentRule(std::span<const Row> rows, char separator);

  bool is_data(std::string_view marked_row, std::uint64_t line) const;

 private:
  char separator_;
  std::set<std::string, std::less<>> labels_;
  std::size_t width_ = 0;          // 0 if all rows are marked
  std::uint64_t header_line_ = 0;  // of a certain header in a CSV dialect, which has no comments
  bool labels_have_marks_ = false;
};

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

  // Whether the held rows are the whole table.
  bool complete() const { return sample_.complete; }

  // The comments above the first row.
  std::vector<Row> comments() const { return reader_.comments_above(size() > 0 ? row(0).line : 0); }

  // The rows after those that are held. False at the end.
  bool next(Row& row);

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
  bool has_tuples_ = false;
};

// Refuses a row past the limit.
void check_field_count(const Fields& row, std::uint64_t line, const TextInput& input);

// A header is looked for this far down, below a title.
inline constexpr std::size_t kMostTitleRows = 10;

// The one of kSeparators that makes an edge list of these rows.
char detect_separator(std::span<const Row> rows);

}  // namespace tcim
