#include "formats/seeds/label_lookup.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "graph/look_alikes.hpp"

namespace tcim {

// Spreadsheets may skip blanks before a formula, and take a negative number for what it is.
bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  return first != std::string_view::npos && text.find_first_of("=+-@\t\r\n") == first &&
         !(text.size() > 1 && text[0] == '-' &&
           text.find_first_not_of("0123456789", 1) == std::string_view::npos);
}

std::optional<NodeId> find_label(const Labels& labels, std::string_view label) {
  if (const std::optional<NodeId> node = labels.find(label)) return node;
  if (label.starts_with('\'') && looks_like_formula(label.substr(1))) return labels.find(label.substr(1));
  const bool may_be_decimal = labels.all_numbers && label.find(',') == std::string_view::npos;
  const std::optional<std::string> whole = may_be_decimal ? whole_from_decimal(label) : std::nullopt;
  return whole ? labels.find(*whole) : std::nullopt;
}

NodeId node_labelled(const Labels& labels, std::string_view label, const TextInput& input,
                     std::uint64_t line) {
  if (const std::optional<NodeId> node = find_label(labels, label)) return *node;
  const std::optional<NodeId> alike = find_look_alike(labels, label);
  const std::string remedy =
      alike ? fmt::format("if you mean '{}', copy that: case, spaces and the form of accents count",
                          excerpt(labels[*alike]))
            : fmt::format("labels are matched as written, such as '{}'{}", excerpt(labels[0]),
                          line == 1 ? "; if this is a header, remove it or call it 'seed'" : "");
  refuse("{}{}: '{}' is not a node of the graph; {}", input.name(),
         line > 0 ? fmt::format(", line {}", line) : "", excerpt(label), remedy);
}

}  // namespace tcim
