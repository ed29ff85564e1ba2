// What Matrix Market, METIS and Pajek share: lines of numbers, % comments, and nodes numbered from 1.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/bytes/text_input.hpp"

namespace tcim {

// The next line that is no comment, trimmed, and cut at a lone #.
std::optional<std::string_view> next_data_line(TextInput& input, bool keep_empty = false);

// Refuses a word that is not a count of nodes within the limit.
std::uint64_t parse_node_count(std::string_view word, const TextInput& input);

// Refuses a word that is not a number from 1 to `nodes`.
std::uint64_t parse_node_number(std::string_view word, std::uint64_t nodes, const TextInput& input);

// Refuses a word that is not a number.
double parse_weight(std::string_view word, const TextInput& input);

}  // namespace tcim
