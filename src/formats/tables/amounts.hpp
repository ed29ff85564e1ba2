// Numbers as they stand in a table of prices: "$1,250.50", "1.250,50 €", "1 250" or "12 EUR".
#pragma once

#include <optional>
#include <string_view>

namespace tcim {

// The decimal mark that `field` shows beyond doubt, if any: "1,250" shows none, and "1,250,000" a point.
std::optional<char> decimal_mark_of_amount(std::string_view field);

// `decimal_mark` counts where the field shows none.
std::optional<double> parse_amount(std::string_view field, char decimal_mark);

}  // namespace tcim
