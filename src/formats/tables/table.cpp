#include "formats/tables/table.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/separator.hpp"

namespace tcim {

Table::Table(const RowSample& row_sample, const TextInput& input)
    : sample(row_sample), separator(detect_separator(sample.rows)) {
  for (const Row& row : sample.rows) {
    check_field_count(rows.emplace_back(row.text, separator), row.line, input);
    // An `n m` line keeps its space above any separator.
    if (rows.size() == 1 && rows[0].written() == 1) {
      Fields words(row.text, kBlanks);
      if (words.size() == 2 && parse_whole(words[0]) && parse_whole(words[1])) rows[0] = std::move(words);
    }
  }
}

void check_field_count(const Fields& row, std::uint64_t line, const TextInput& input) {
  if (row.written() <= kMostFields) return;
  input.refuse_at(line, "the row has more than the limit of {} fields; break it into lines",
                  with_commas(kMostFields));
}

bool is_numeric_column(std::span<const Fields> rows, std::size_t column) {
  bool any = false;
  for (const Fields& row : rows) {
    if (is_missing(row[column])) continue;
    if (!is_number(row[column])) return false;
    any = true;
  }
  return any;
}

bool has_row_numbers(std::span<const Fields> rows) {
  if (rows.empty()) return false;
  std::uint64_t expected = rows[0][0] == "0" ? 0 : 1;
  return std::all_of(rows.begin(), rows.end(),
                     [&](const Fields& row) { return parse_whole(row[0]) == expected++; });
}

}  // namespace tcim
