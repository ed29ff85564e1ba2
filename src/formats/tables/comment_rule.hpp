// Tells a row whose first label starts with # or %, such as "#oak,elm", from a comment.
#pragma once

#include <set>
#include <span>
#include <string>

#include "formats/tables/row_reader.hpp"

namespace tcim {

class CommentRule {
 public:
  // Learns from the first rows, marked ones included.
  CommentRule(std::span<const Row> rows, char separator);

  bool is_data(std::string_view marked_row, std::uint64_t line) const;

 private:
  char separator_;
  std::set<std::string, std::less<>> labels_;
  std::size_t width_ = 0;          // 0 if all rows are marked
  std::uint64_t header_line_ = 0;  // of a sure header in a spreadsheet's dialect, which knows no comments
  bool labels_have_marks_ = false;
};

}  // namespace tcim
