#include "formats/tables/table.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {

Table::Table(TextInput& input, char (*find_separator)(std::span<const Row>))
    : input_(input), reader_(input, [this](std::string_view line) {
        return is_marked_row(line) && (!comment_rule_ || take_marked_row(line, input_.line()));
      }) {
  while (sample_.rows.empty() && !sample_.complete) {
    comment_rule_.reset();
    sample_ = reader_.sample();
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
