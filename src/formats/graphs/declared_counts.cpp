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

// One number alone is no edge, but it may count either.
void apply_lone_count(const Row& row, std::uint64_t count, std::uint64_t rows, const TextInput& input,
                      GraphBuilder& builder) {
  const std::optional<std::uint64_t> first = first_id(count, builder);
  if (count != rows && !first && builder.number_range()) {
    input.refuse_at(row.line,
                    "{} counts neither the nodes nor the edges below it; correct it, or pass "
                    "<<format=adjacency-list>> if it is a node",
                    count);
  }
  const bool declares_nodes = count != rows && first;
  if (declares_nodes) builder.add_declared_nodes(*first, count);
  input.say_guess(fmt::format("took the first row, '{}', for {}", count,
                              declares_nodes ? "the number of nodes" : "a count that adds no nodes"),
                  "<<format=adjacency-list>>");
}

}  // namespace

bool apply_count_rows(const Table& table, const TableHead& head, const ReadOptions& options,
                      std::uint64_t rows, GraphBuilder& builder) {
  const TextInput& input = table.input();
  const Fields& row = table[head.title_rows];
  const std::uint64_t nodes = parse_whole(row[0]).value_or(0);
  if (head.count_rows == 1 && row.size() == 1) {
    apply_lone_count(table.row(head.title_rows), nodes, rows, input, builder);
    return true;
  }
  const std::uint64_t edges =
      parse_whole(head.count_rows == 2 ? table[head.title_rows + 1][0] : row[1]).value_or(0);
  const std::string counts = fmt::format("'{} {}'", nodes, edges);
  const Rows body = table.from(head.body());
  const bool narrower =
      row.written() == 2 && !body.empty() &&
      std::all_of(body.begin(), body.end(), [](const Fields& other) { return other.size() > 2; });
  const std::optional<std::uint64_t> first = first_id(nodes, builder);
  if (head.count_rows == 1 && !narrower && options.header != true) {
    if (!first || !matches_rows(edges, rows)) {
      // An edge between two of the largest ids is rare; the counts of a file cut short are not.
      if (first && rows > 1 && edges > nodes) {
        input.say_guess(fmt::format("read {} as an edge, as only {} follow, but the file may be cut short",
                                    counts, counted(rows, "row")),
                        "<<header=true>>");
      }
      return false;
    }
    input.say_guess(fmt::format("took {} for the numbers of nodes and edges", counts), "<<header=false>>");
  }
  builder.describe("counts in the first row");
  if (edges != rows) {
    input.note(fmt::format("{} declares {}, but the file has {}; it may be cut short", counts,
                           counted(edges, "edge"), with_commas(rows)));
  }
  if (first) {
    builder.add_declared_nodes(*first, nodes);
  } else {
    input.note(counts + " adds no nodes, as the labels are not ids within that count");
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
  if (*edges != rows) input.origin().callbacks.warn(mismatch);
  builder.describe("counts in attribute.txt");
  builder.add_declared_nodes(*first, *nodes);
}

}  // namespace tcim
