#include "formats/graphs/numbered_lines.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/cells.hpp"
#include "graph/labels.hpp"

namespace tcim {

std::optional<std::string_view> next_data_line(TextInput& input, bool keep_empty) {
  while (const std::optional<std::string_view> line = input.next_line()) {
    const std::string_view text = trimmed(*line);
    if (text.empty() ? !keep_empty : text[0] == '%' || text[0] == '#') continue;
    return text.find('"') == std::string_view::npos ? trimmed(text.substr(0, text.find(" # "))) : text;
  }
  return std::nullopt;
}

std::uint64_t parse_node_count(std::string_view word, const TextInput& input) {
  if (!is_whole_number(word)) {
    input.refuse_line("'{}' stands where the number of nodes belongs; correct it, or name another <<format>>",
                      excerpt(word));
  }
  const std::optional<std::uint64_t> count = parse_whole(word);
  if (!count || *count > kMostNodes) {
    input.refuse_line("{} nodes are declared, past the limit of {}; correct the count", excerpt(word),
                      with_commas(kMostNodes));
  }
  return *count;
}

std::uint64_t parse_node_number(std::string_view word, std::uint64_t nodes, const TextInput& input) {
  if (word.empty()) input.refuse_line("a node is missing from the line; the file may be cut short");
  const std::optional<std::uint64_t> number = parse_whole(word);
  if (!number || *number < 1 || *number > nodes) {
    input.refuse_line(
        "'{}' is not a node number from 1 to {}; correct it, or pass <<format=edge-list>> if it is one",
        excerpt(word), nodes);
  }
  return *number;
}

double parse_weight(std::string_view word, const TextInput& input) {
  if (word.empty()) input.refuse_line("a value is missing from the line; the file may be cut short");
  const std::optional<double> value = parse_value(word, '.');
  if (!value) input.refuse_line("the value '{}' is not a finite number; correct it", excerpt(word));
  return *value;
}

}  // namespace tcim
