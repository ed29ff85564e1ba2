#include "formats/graphs/declared_counts.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

bool matches_rows(std::uint64_t edges, std::uint64_t rows) {
  return edges == rows || (edges > 1000 && std::max(edges, rows) - std::min(edges, rows) <= edges / 100);
}

// 0 or 1, if the ids all lie among `nodes` numbers from there.
std::optional<std::uint64_t> first_id(std::uint64_t nodes, GraphBuilder& builder) {
  const std::optional<NumberRange> ids = builder.number_range();
  if (!ids) return std::nullopt;
  if (ids->empty() || ids->highest < nodes) return 0;
  if (ids->highest == nodes && ids->lowest > 0) return 1;
  return std::nullopt;
}

std::optional<std::uint64_t> attribute(std::string_view text, std::string_view key) {
  while (!text.empty()) {
    const std::string_view word = take_word(text);
    if (word.starts_with(key)) return parse_whole(word.substr(key.size()));
  }
  return std::nullopt;
}

}  // namespace

bool apply_counts_line(DeclaredCounts counts, bool sure, std::uint64_t rows, const TextInput& input,
                       GraphBuilder& builder) {
  const auto warn = [&](const std::string& text) {
    input.origin().callbacks.note(
        fmt::format("{}: the first row, '{} {}', {}", input.name(), counts.nodes, counts.edges, text));
  };
  const std::optional<std::uint64_t> first = first_id(counts.nodes, builder);
  if (!sure && !(first && matches_rows(counts.edges, rows))) {
    // An edge between two of the largest ids is rare; the counts of a file cut short are not.
    if (first && rows > 1 && counts.edges > counts.nodes) {
      warn(
          fmt::format("was read as an edge, as {} follow; if it gives counts, the file may be cut short, and "
                      "<<header=true>> reads it so",
                      counted(rows, "row")));
    }
    return false;
  }
  builder.describe("counts in the first row");
  if (counts.edges != rows)
    warn(fmt::format("declares {}, but the file has {}; it may be cut short", counted(counts.edges, "edge"),
                     with_commas(rows)));
  if (first) {
    builder.add_declared_nodes(*first, counts.nodes);
  } else {
    warn("adds no nodes, as the labels are not ids within that count");
  }
  return true;
}

void apply_attribute_file(std::uint64_t rows, const TextInput& input, GraphBuilder& builder) {
  std::string_view text = input.origin().attributes;
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  const std::optional<std::uint64_t> nodes = attribute(text, "n=");
  const std::optional<std::uint64_t> edges = attribute(text, "m=");
  if (!nodes || !edges)
    refuse("{}: the attribute.txt beside it needs the lines n=NODES and m=EDGES; correct or remove it",
           input.name());
  const std::optional<std::uint64_t> first = first_id(*nodes, builder);
  const std::string mismatch = fmt::format("{}: the attribute.txt beside it declares {}, but the file has {}",
                                           input.name(), counted(*edges, "edge"), with_commas(rows));
  if (!matches_rows(*edges, rows)) refuse("{}; it may be cut short, or else correct attribute.txt", mismatch);
  if (!first)
    refuse("{}: it has ids beyond the {} that attribute.txt declares; correct that", input.name(),
           counted(*nodes, "node"));
  if (*edges != rows) input.origin().callbacks.note(mismatch);
  builder.describe("counts in attribute.txt");
  builder.add_declared_nodes(*first, *nodes);
}

}  // namespace tcim
