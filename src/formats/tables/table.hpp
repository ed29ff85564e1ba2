// The sampled rows of an edge list, split into fields.
#pragma once

#include <span>
#include <vector>

#include "formats/tables/fields.hpp"
#include "formats/tables/row_reader.hpp"

namespace tcim {

struct Table {
  // `row_sample` must outlive the table.
  Table(const RowSample& row_sample, const TextInput& input);

  const RowSample& sample;
  char separator;
  std::vector<Fields> rows;

  std::span<const Fields> from(std::size_t row) const {
    return std::span(rows).subspan(std::min(row, rows.size()));
  }
  std::uint64_t line(std::size_t row) const { return sample.rows[row].line; }
};

// Refuses a row past the limit.
void check_field_count(const Fields& row, std::uint64_t line, const TextInput& input);

// Some rows have a number there, and the others have no value.
bool is_numeric_column(std::span<const Fields> rows, std::size_t column);

// The first column counts the rows, from 0 or from 1.
bool has_row_numbers(std::span<const Fields> rows);

}  // namespace tcim
