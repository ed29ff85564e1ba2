#include "formats/table.hpp"

#include "formats/edge_values.hpp"
#include "formats/separator.hpp"
#include "graph/numbers.hpp"

namespace tcim {

Table::Table(const RowSample& row_sample) : sample(row_sample), separator(detect_separator(sample.rows)) {
  for (const Row& row : sample.rows) {
    rows.emplace_back(row.text, separator);
    // An `n m` line keeps its space above any separator.
    if (rows.size() == 1 && rows[0].written() == 1) {
      Fields words(row.text, kBlanks);
      if (words.size() == 2 && parse_whole(words[0]) && parse_whole(words[1])) rows[0] = std::move(words);
    }
  }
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
