#include "formats/graphs/edge_counts.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

// Published counts are often a little off.
bool falls_short(std::uint64_t rows, std::uint64_t edges) {
  return rows < edges - (edges > 1000 ? edges / 100 : 0);
}

// 0 or 1, if the ids all lie among `nodes` numbers from there.
std::optional<std::uint64_t> first_id(std::uint64_t nodes, const std::optional<NumberRange>& ids) {
  if (ids && (ids->empty() || ids->highest < nodes)) return 0;
  return ids && ids->highest == nodes && ids->lowest > 0 ? std::optional(1) : std::nullopt;
}

std::optional<std::uint64_t> number_after(std::string_view text, std::string_view key) {
  if (!contains(text, key)) return std::nullopt;
  text.remove_prefix(text.find(key) + key.size());
  return parse_whole(take_word(text));
}

[[noreturn]] void refuse_cut(const TextInput& input, std::uint64_t line, std::uint64_t edges,
                             std::uint64_t rows, std::string_view remedy) {
  input.refuse_at(line,
                  "this declares {}, but the file has {}, so it may be cut short; copy it again, or pass {}",
                  counted(edges, "edge"), with_commas(rows), remedy);
}

bool settle_first_rows(const Table& table, const TableHead& head, const ReadOptions& options,
                       std::uint64_t rows, GraphBuilder& builder) {
  const Fields& row = table[head.first];
  const std::uint64_t line = table.row(head.first).line;
  const std::uint64_t nodes = parse_whole(row[0]).value_or(0);
  const std::optional<std::uint64_t> edges = parse_whole(head.rows == 2 ? table[head.first + 1][0] : row[1]);
  const std::optional<NumberRange> ids = builder.number_range();
  const std::optional<std::uint64_t> first = first_id(nodes, ids);
  if (!edges && nodes == rows) return true;  // A lone number counts the edges or the nodes.
  if (!edges && !first && ids) {
    table.input().refuse_at(line,
                            "{} counts neither the nodes nor the edges below it; correct it, or pass "
                            "<<format=adjacency-list>> if it is a node",
                            nodes);
  }
  const auto is_wider = [](const Fields& other) { return other.size() > 2; };
  const bool may_be_edge = row.size() == 2 && (rows == 0 || row.written() > 2 ||
                                               !std::ranges::all_of(table.from(head.body()), is_wider));
  if (edges && may_be_edge && options.header != true) {
    const bool counts_the_rows = !falls_short(rows, *edges) && !falls_short(*edges, rows);
    const bool is_no_label = ids && *edges > ids->highest && (rows > 1 || *edges < nodes * (nodes - 1));
    if (!first || rows == 0 || !(counts_the_rows || is_no_label)) return false;
  }
  if (edges && falls_short(rows, *edges) && !options.header) {
    refuse_cut(table.input(), line, *edges, rows,
               may_be_edge
                   ? "<<header=false>> if this row is an edge, or <<header=true>> to read what is there"
                   : "<<header=true>> to read what is there");
  }
  builder.describe("counts in the first row");
  if (first) builder.add_declared_nodes(*first, nodes);
  return true;
}

// The TIM and IMM programs keep the counts in a file of their own.
void settle_attribute_file(const TextInput& input, std::uint64_t rows, GraphBuilder& builder) {
  const std::optional<std::uint64_t> nodes = number_after(input.origin().attributes, "n=");
  const std::optional<std::uint64_t> edges = number_after(input.origin().attributes, "m=");
  const std::optional<std::uint64_t> first = first_id(nodes.value_or(0), builder.number_range());
  if (!nodes || !edges || !first) {
    refuse(
        "{}: the attribute.txt beside it needs the lines n=NODES and m=EDGES, with no id beyond n; correct "
        "it",
        input.name());
  }
  if (falls_short(rows, *edges) || falls_short(*edges, rows)) {
    refuse(
        "{}: the attribute.txt beside it declares {}, but the file has {}; it may be cut short, or else "
        "correct that",
        input.name(), counted(*edges, "edge"), with_commas(rows));
  }
  builder.describe("counts in attribute.txt");
  builder.add_declared_nodes(*first, *nodes);
}

}  // namespace

bool settle_counts(const Table& table, const TableHead& head, const ReadOptions& options, std::uint64_t rows,
                   GraphBuilder& builder) {
  builder.set_line(table.row(head.first).line);
  const bool is_edge =
      head.kind == TableHead::Counts && !settle_first_rows(table, head, options, rows, builder);
  rows += is_edge ? 1 : 0;
  // SNAP writes "# Nodes: 75879 Edges: 508837". Its counts of nodes are often wrong.
  for (const Row& comment : table.comments()) {
    const std::string text = lower_case(comment.text);
    const std::uint64_t edges =
        number_after(text, " edges:").value_or(number_after(text, "\tedges:").value_or(0));
    if (options.header || !falls_short(rows, edges)) continue;
    refuse_cut(table.input(), comment.line, edges, rows,
               fmt::format("<<header={}>> to read what is there", head.kind == TableHead::Header));
  }
  builder.set_line(0);
  if (!table.input().origin().attributes.empty()) settle_attribute_file(table.input(), rows, builder);
  return !is_edge;
}

}  // namespace tcim
