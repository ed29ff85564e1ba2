// What Matrix Market, METIS and Pajek share: lines of numbers, % comments, and nodes numbered from 1.
#pragma once

#include "io/graphs/readers.hpp"

namespace tcim {

// The next line that is no comment, trimmed, and cut at a lone #.
inline std::optional<std::string_view> next_data_line(TextInput& input, bool keep_empty = false) {
  while (const std::optional<std::string_view> line = input.next_line()) {
    const std::string_view text = trimmed(*line);
    if (text.empty() ? !keep_empty : text[0] == '%' || text[0] == '#') continue;
    return contains(text, "\"") ? text : trimmed(text.substr(0, text.find(" # ")));
  }
  return std::nullopt;
}

inline std::uint64_t parse_node_count(std::string_view word, const TextInput& input) {
  if (const std::uint64_t count = parse_whole(word).value_or(-1); count <= kMostNodes) return count;
  input.refuse_line(
      "'{}' is no number of nodes within the limit of {}; correct it, or name another <<format>>",
      excerpt(word), with_commas(kMostNodes));
}

inline std::uint64_t parse_node_number(std::string_view word, std::uint64_t nodes, const TextInput& input) {
  if (word.empty()) input.refuse_line("a node is missing from the line; the file may be cut short");
  if (const std::uint64_t number = parse_whole(word).value_or(0); number >= 1 && number <= nodes)
    return number;
  input.refuse_line("'{}' is not a node number from 1 to {}; correct it, or pass <<format=edge-list>>",
                    excerpt(word), nodes);
}

inline double parse_weight(std::string_view word, const TextInput& input) {
  if (word.empty()) input.refuse_line("a value is missing from the line; the file may be cut short");
  if (const std::optional<double> value = parse_value(word, '.')) return *value;
  input.refuse_line("the value '{}' is not a finite number; correct it", excerpt(word));
}

}  // namespace tcim
