#include "formats/tables/table.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/printed_list.hpp"

namespace tcim {
namespace {

// Turns "(0, 1)", as PySpark saves a pair, into a row of CSV. Returns any other row as it is.
std::string without_brackets(const std::string& row) {
  const auto items = row.find(',') != std::string::npos ? parse_printed_list(row) : std::nullopt;
  if (!items || items->size() < 2) return row;
  std::string csv;
  for (const std::string& item : *items) {
    csv += csv.empty() ? "\"" : ",\"";
    for (const char c : item) csv.append(c == '"' ? 2 : 1, c);
    csv += '"';
  }
  return csv;
}

}  // namespace

CommentRule::CommentRule(std::span<const Row> rows, char separator) : separator_(separator) {
  for (const Row& row : rows) {
    const Fields fields(row.text, separator);
    const bool marked = is_marked_row(row.text);
    for (std::size_t i = marked ? 1 : 0; i < fields.size(); ++i) {
      const bool has_mark =
          fields[i].size() > 1 && fields[i].find_first_of("#%") == 0 && !is_missing(fields[i]);
      if (has_mark || !marked) labels_.emplace(fields[i]);
      labels_have_marks_ = labels_have_marks_ || (has_mark && !marked);
    }
    if (marked) continue;
    if (width_ == 0 && separator != kBlanks && names_both_ends(fields)) header_line_ = row.line;
    width_ = fields.size();
  }
  labels_have_marks_ = labels_have_marks_ || std::ranges::any_of(rows, [&](const Row& row) {
                         return is_marked_row(row.text) && labels_.contains(Fields(row.text, separator)[0]);
                       });
}

bool CommentRule::is_data(std::string_view marked_row, std::uint64_t line) const {
  const Fields fields(marked_row, separator_);
  if (fields.size() < 2 || (width_ != 0 && (fields.size() > width_ + 1 || fields.written() < width_)))
    return false;
  if (labels_.contains(fields[0])) return true;
  // A row or a header that was commented out.
  const std::string_view bare = fields[0].substr(1);
  if (labels_.contains(bare) || is_number(bare) || is_column_name(bare)) return false;
  if (width_ != 0 && separator_ == kBlanks && fields.size() != width_) return false;
  return labels_have_marks_ || (header_line_ != 0 && line > header_line_);
}

Table::Table(TextInput& input, char (*find_separator)(std::span<const Row>))
    : input_(input), reader_(input, [this](std::string_view line) {
        return is_marked_row(line) && (!comment_rule_ || take_marked_row(line, input_.line()));
      }) {
  while (sample_.rows.empty() && !sample_.complete) {
    comment_rule_.reset();
    sample_ = reader_.sample();
    // The first row may be a header.
    has_tuples_ = !sample_.rows.empty() &&
                  std::all_of(sample_.rows.begin() + (sample_.rows.size() > 1 ? 1 : 0), sample_.rows.end(),
                              [](const Row& row) { return without_brackets(row.text) != row.text; });
    for (Row& row : sample_.rows) row.text = has_tuples_ ? without_brackets(row.text) : row.text;
    std::vector<Row> unmarked = sample_.rows;
    std::erase_if(unmarked, [](const Row& row) { return is_marked_row(row.text); });
    separator_ = find_separator(unmarked.empty() ? sample_.rows : unmarked);
    sort_out_comments();
  }
  for (const Row& row : sample_.rows) {
    fields_.emplace_back(row.text, separator_);
    // An `n m` line keeps its space above any separator.
    if (size() == 1 && fields_[0].written() == 1) {
      Fields words(row.text, kBlanks);
      if (words.size() == 2 && parse_whole(words[0]) && parse_whole(words[1])) fields_[0] = std::move(words);
    }
  }
}

bool Table::next(Row& row) {
  if (!reader_.next(row)) return false;
  if (has_tuples_) row.text = without_brackets(row.text);
  return true;
}

bool Table::take_marked_row(std::string_view text, std::uint64_t line) {
  const bool is_data = comment_rule_ && comment_rule_->is_data(text, line);
  marked_rows_ += is_data ? 1 : 0;
  return is_data;
}

void Table::sort_out_comments() {
  comment_rule_.emplace(sample_.rows, separator_);
  std::vector<Row> kept;
  bool after_gap = false;
  for (Row& row : sample_.rows) {
    row.after_gap = row.after_gap || std::exchange(after_gap, false);
    if (!is_marked_row(row.text) || take_marked_row(row.text, row.line)) {
      kept.push_back(std::move(row));
    } else {
      reader_.pass_comment(trimmed(row.text), row.line);
      after_gap = row.after_gap;
    }
  }
  sample_.rows = std::move(kept);
}

void Table::note_marked_rows() const {
  reader_.note_doubtful_comments();
  if (marked_rows_ == 0) return;
  input_.note(fmt::format("read {} with a leading # or % as data; a comment needs a space after its mark",
                          counted(marked_rows_, "line")));
}

void check_field_count(const Fields& row, std::uint64_t line, const TextInput& input) {
  if (row.written() <= kMostFields) return;
  input.refuse_at(line, "the row has more than the limit of {} fields; break it into lines",
                  with_commas(kMostFields));
}

}  // namespace tcim
