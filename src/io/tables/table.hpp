// A table of text: its lines, less comments, rules and empty rows, and joined where a quote spans them. The
// first rows are held, split into fields, to work out the layout from; the rest streams.
#pragma once

#include "io/bytes/text_input.hpp"
#include "io/tables/columns.hpp"

namespace tcim {

struct Row {
  std::string text;
  std::uint64_t line = 0;
  bool after_gap = false;  // An empty row stands between it and the row before.
};

class Table {
 public:
  using FindSeparator = std::function<char(std::span<const Row>)>;

  // A line for which `is_data` holds is a row as it stands, whatever it looks like.
  Table(TextInput& input, const FindSeparator& find_separator,
        std::function<bool(std::string_view)> is_data = nullptr);

  const TextInput& input() const { return input_; }
  char separator() const { return separator_; }

  // The rows that are held.
  std::size_t size() const { return fields_.size(); }
  const Fields& operator[](std::size_t row) const { return fields_[row]; }
  Rows from(std::size_t row) const { return std::span(fields_).subspan(std::min(row, size())); }
  const Row& row(std::size_t row) const { return *rows_[row]; }

  // The most fields that a row has, below any title.
  std::size_t width() const { return width_; }

  // Whether the held rows are the whole table.
  bool complete() const { return complete_; }

  // The comments above the first row.
  std::vector<Row> comments() const;

  // A table with a header and text labels has no comments like "#news,elm", so those below it become rows.
  void take_marked_rows_below(std::size_t header);

  // The columns from `body` on. Below a `header`, R gives the column of row names no name.
  Columns columns(Names header, std::size_t body) const;

  // The rows after those that are held. False at the end.
  bool next(Row& row);

  // Visits the held rows from `first` on, and then the rest.
  void for_each(std::size_t first, const std::function<void(const Row&)>& visit) {
    for (; first < size(); ++first) visit(row(first));
    for (Row later; next(later);) visit(later);
  }

  // Splits a row, and refuses one past the limit.
  void split(const Row& row, Fields& fields) const;

 private:
  bool next_unsorted(Row& row);
  void learn_labels(std::span<const Row> unmarked);
  bool is_comment(const Row& row) const;
  void sort_out_comments();

  TextInput& input_;
  std::function<bool(std::string_view)> is_data_;
  std::vector<Row> comments_;
  std::vector<Row> held_;  // These include the lines that may be rows or comments.
  std::vector<const Row*> rows_;
  std::vector<Fields> fields_;
  bool complete_ = false;
  char separator_ = kBlanks;
  bool has_tuples_ = false;

  // What tells a row such as "#oak,elm" from a comment.
  std::set<std::string, std::less<>> labels_;
  bool labels_have_marks_ = false;
  std::size_t width_ = 0;
  std::uint64_t header_line_ = UINT64_MAX;
};

inline constexpr std::size_t kHeldRows = 1000;

// A header is looked for this far down, below a title.
inline constexpr std::size_t kMostTitleRows = 10;

// The one of kSeparators that makes an edge list of these rows.
char detect_separator(std::span<const Row> rows);

// What stands above the edges of an edge list: a title, then a header or counts.
struct TableHead {
  enum Kind {
    Edge,
    Header,
    Counts,    // This is `n m`, which may yet be an edge; or `n` alone, and perhaps `m` below it.
    Doubtful,  // It is an edge if one of its ends turns up again.
  };

  std::size_t first = 0;                // the row below the title
  Kind kind = Edge;                     // of that row
  std::size_t rows = 0;                 // how many rows from there are no plain edges
  std::vector<std::string> names = {};  // from the header or a comment

  std::size_t body() const { return first + rows; }
};

TableHead find_head(Table& table, const ReadOptions& options);

// Refuses a table that would pass for an edge list but is something else, and says what it looks like.
void refuse_other_shapes(const Table& table, const TableHead& head);

// The shapes that one row is enough to show.
void refuse_other_shapes(const Row& row, const Fields& fields, const TextInput& input);

}  // namespace tcim
