// The rows of a table: its lines, less comments and empty rows, and joined where a quote spans them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/bytes/text_input.hpp"

namespace tcim {

struct Row {
  std::string text;
  std::uint64_t line = 0;
  bool after_gap = false;  // an empty row stands between it and the row before
};

// The first rows, from which the layout of the whole is worked out.
struct RowSample {
  std::vector<Row> rows;
  bool complete = false;  // there are no more
};

// A line such as "#tag,ann", which may be a comment or a row.
bool is_marked_row(std::string_view line);

class RowReader {
 public:
  // A line for which `is_data` holds is a row as it stands, whatever it looks like.
  explicit RowReader(TextInput& input, std::function<bool(std::string_view)> is_data = nullptr)
      : input_(input), is_data_(std::move(is_data)) {}

  // Returns false at the end of the input.
  bool next(Row& row);

  RowSample sample();

  // For a line that was given as a row, and turned out to be a comment.
  void pass_comment(std::string_view comment, std::uint64_t line);

  // The first comments that stand above `line`, in order. Long ones are cut.
  std::vector<Row> comments_above(std::uint64_t line) const;

  // Says so if comments among the rows, such as "#tag,ann", may have been meant as rows.
  void note_doubtful_comments() const;

 private:
  void join_quoted_lines(Row& row);

  TextInput& input_;
  std::function<bool(std::string_view)> is_data_;
  std::vector<Row> comments_;
  std::uint64_t doubtful_comments_ = 0;
  std::uint64_t first_doubtful_line_ = 0;
};

}  // namespace tcim
