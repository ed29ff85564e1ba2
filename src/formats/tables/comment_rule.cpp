#include "formats/tables/comment_rule.hpp"

#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/fields.hpp"

namespace tcim {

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
  labels_have_marks_ = labels_have_marks_ || std::any_of(rows.begin(), rows.end(), [&](const Row& row) {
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

}  // namespace tcim
