#include "io/graphs/readers.hpp"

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

}  // namespace

bool settle_counts(const Table& table, const TableHead& head, const ReadOptions& options, std::uint64_t rows,
                   GraphBuilder& builder) {
  const TextInput& input = table.input();
  const auto require = [&](std::uint64_t edges, std::uint64_t line, std::string_view remedy) {
    if (options.header || !falls_short(rows, edges)) return;
    input.refuse_at(line,
                    "this declares {}, but the file has {}, so it may be cut short; copy it again, or pass "
                    "{} to read what is there",
                    counted(edges, "edge"), with_commas(rows), remedy);
  };
  const Fields& row = table[head.first];
  const std::uint64_t line = table.row(head.first).line;

  bool is_edge = false;
  if (head.kind == TableHead::Counts) {
    const std::optional<NumberRange> ids = builder.number_range();
    const std::uint64_t nodes = parse_whole(row[0]).value_or(0);
    const std::optional<std::uint64_t> edges =
        parse_whole(head.rows == 2 ? table[head.first + 1][0] : row[1]);
    const std::optional<std::uint64_t> first = first_id(nodes, ids);
    // A lone number counts the edges, or else the nodes.
    if (!edges && nodes != rows && !first && ids)
      input.refuse_at(line, "{} counts neither the nodes nor the edges; correct it, or name the <<format>>",
                      nodes);
    const std::uint64_t count = edges.value_or(0);
    const bool may_be_edge = row.size() == 2 && (rows == 0 || row.written() > 2 || table.width() == 2);
    const bool counts_the_rows = !falls_short(rows, count) && !falls_short(count, rows);
    const bool is_no_label = ids && count > ids->highest && (rows > 1 || count < nodes * (nodes - 1));
    const bool counts_others = counts_the_rows && nodes == builder.most_nodes() &&
                               !builder.has_node(row[0]) && !builder.has_node(row[1]);
    is_edge = may_be_edge && options.header != true && !counts_others &&
              (!first || rows == 0 || !(counts_the_rows || is_no_label));
    if (!is_edge)
      require(count, line,
              may_be_edge ? "<<header=false>> if it is an edge, or <<header=true>>" : "<<header=true>>");
    if (!is_edge) builder.describe("counts in the first row");
    builder.set_line(line);
    if (!is_edge && first && (edges || nodes != rows)) builder.add_declared_nodes(*first, nodes);
  }
  rows += is_edge ? 1 : 0;
  // SNAP writes "# Nodes: 75879 Edges: 508837". Its counts of nodes are often wrong.
  for (const Row& comment : table.comments()) {
    require(number_after(lower_case(comment.text), " edges:").value_or(0), comment.line,
            fmt::format("<<header={}>>", head.kind == TableHead::Header));
  }
  builder.set_line(0);
  // The TIM and IMM programs keep the counts in a file of their own.
  if (const std::string& text = input.origin().attributes; !text.empty()) {
    const std::uint64_t nodes = number_after(text, "n=").value_or(0);
    const std::uint64_t edges = number_after(text, "m=").value_or(0);
    const std::optional<std::uint64_t> first = first_id(nodes, builder.number_range());
    if (!first || falls_short(rows, edges) || falls_short(edges, rows)) {
      refuse("{}: its {} do not fit the n={} and m={} in attribute.txt; it is cut short, or that is wrong",
             input.name(), counted(rows, "edge"), nodes, edges);
    }
    builder.add_declared_nodes(*first, nodes);
  }
  return !is_edge;
}

}  // namespace tcim
