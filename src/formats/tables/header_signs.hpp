// The signs that a row names the columns of the rows below it.
#pragma once

#include <array>

#include "formats/tables/table.hpp"

namespace tcim {

// "node1,node2", but not above "node3,node4".
bool has_known_names(const Fields& row, Rows below);

// Above an index, or the labels of a matrix.
bool has_blank_corner(const Fields& row, Rows below);

// Or above dates.
bool is_text_above_numbers(const Fields& row, Rows below);

// Each of these makes a header. The strongest comes first.
inline constexpr std::array kHeaderSigns{has_known_names, has_blank_corner, is_text_above_numbers};

// These two only raise a doubt.

// pandas' "0,1,2", which it writes for columns without names.
bool numbers_the_columns(const Fields& row, Rows below);

// Its two labels come in no other row, although most of the other rows share one with another.
bool stands_apart(const Fields& row, Rows below);

}  // namespace tcim
