// Adjacency lists: each row has a node, and then the nodes that its edges lead to. In Cytoscape's SIF, a
// relation stands between them.
#include "io/graphs/readers.hpp"

namespace tcim {
namespace {

using Nodes = std::vector<std::string>;

// Appends the labels in `text`, which is split at the first of the `marks` that it has. A list in brackets is
// whole, and quotes hold one label, unless it is such a list, or ids, or the marks end in a line break.
void split(std::string_view text, std::string_view marks, Nodes& nodes) {
  if (const auto list = text.find_first_of("[{") == 0 ? parse_printed_list(text) : std::nullopt)
    return void(nodes.insert(nodes.end(), list->begin(), list->end()));
  if (text.find_first_not_of("0123456789 \t,;|") == std::string_view::npos) marks = "\t,;| ";
  const auto* const mark = std::ranges::find_if(marks, [&](char one) { return contains(text, {&one, 1}); });
  // A hub's row may be past the limit on fields, so it is split a part at a time.
  for (Fields fields; !text.empty(); text = fields.rest()) {
    fields.split(text, mark != marks.end() ? *mark : '\n');
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (fields[i] != text) {
        split(fields[i], fields.is_quoted(i) && (nodes.empty() || !marks.ends_with('\n')) ? "" : marks,
              nodes);
      } else if (text != "set()") {
        nodes.emplace_back(text);
      }
    }
  }
}

// The node may be set off as in "ash: oak", "1:2", "ash -> oak" or "ash [oak]".
Nodes nodes_in(std::string_view row, std::string_view marks) {
  row = trimmed(row.substr(0, row.find(" # ")));
  const std::size_t colon = row.find(':');
  const bool has_colon = colon != std::string_view::npos && (row.ends_with(':') || is_blank(row[colon + 1]) ||
                                                             is_whole_number(row.substr(0, colon)));
  const std::size_t list = row.ends_with(']') ? row.find('[', 1) : std::string_view::npos;
  const std::size_t end = has_colon ? colon : std::min(row.find("->"), list);
  Nodes nodes;
  if (end != std::string_view::npos) {
    nodes.emplace_back(Fields(row.substr(0, row.find_last_not_of(" \t,;|", end - 1) + 1), '\n')[0]);
    row.remove_prefix(end + (has_colon ? 1 : end == list ? 0 : 2));
  }
  // A row that lacks its node keeps an empty label, which is refused.
  if (nodes.empty() && marks != " " && row.find_first_of(",;|") == 0) nodes.emplace_back();
  split(trimmed(row), marks, nodes);
  return nodes;
}

// Labels may hold spaces, or else marks, as "sp|P1|X" does. The right split makes most neighbours start a row
// too.
std::string_view find_marks(std::span<const Row> rows) {
  const auto merit = [&](std::string_view marks) {
    std::set<std::string> heads;
    Nodes neighbours;
    for (const Row& row : rows) {
      const Nodes nodes = nodes_in(row.text, marks);
      if (nodes.empty()) continue;
      heads.insert(nodes[0]);
      neighbours.insert(neighbours.end(), nodes.begin() + 1, nodes.end());
    }
    const auto has_one = [&](const Row& row) { return row.text.find_first_of(marks) != std::string::npos; };
    return std::pair(
        std::ranges::count_if(neighbours, [&](const std::string& node) { return heads.contains(node); }),
        marks == " " || std::ranges::any_of(rows, has_one));
  };
  return std::ranges::max(std::array<std::string_view, 4>{"\t,;|", "\t,;|\n", "\t", " "}, {}, merit);
}

// "0.5", "2:0.5", "2 (0.5)" or "{'weight': 0.5}"
bool is_weight(std::string_view label, std::string_view node) {
  if (contains(label, "{'") || contains(node, "{'")) return true;
  if (is_id(label)) return false;
  if (!is_whole_number(node)) return !is_number(node) && label.starts_with("0.") && is_number(label);
  return is_number(label.substr(label.find(':') + 1)) || contains(label, "(");
}

// Rows have any number of labels, so nothing else would show that two have run together.
void check_spaces(std::string_view label, bool spaces_separate, std::uint64_t line, const TextInput& input) {
  if (!spaces_separate || !contains(label, kNoBreakSpace)) return;
  input.refuse_at(line,
                  "'{}' has a no-break space, and may be one label or two; part the labels with tabs, or "
                  "with plain spaces",
                  excerpt(label));
}

}  // namespace

void read_adjacency_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  input.refuse_notations(input.peek(kLongestLabel));
  std::string_view marks;
  Table table(input, [&](std::span<const Row> rows) {
    return (marks = find_marks(rows)).size() > 1 ? ',' : marks[0];
  });
  if (table.size() == 0) return;
  // "node,neighbours" is a header, and text above an empty row is a title.
  const Nodes first = nodes_in(table.row(0).text, marks);
  const bool is_named =
      first.size() > 1 && first[0].size() > 1 && is_column_name(first[0]) && !is_digit(first[0].back());
  const bool is_set_apart =
      table.size() > 2 && table.row(1).after_gap && !table.row(2).after_gap && !is_number(table[0][0]);
  const auto has_first = [&](const Fields& row) { return std::ranges::count(row, table[0][0]) > 0; };
  const bool has_header =
      options.header.value_or((is_named || is_set_apart) && std::ranges::none_of(table.from(1), has_first));
  std::uint64_t rows = 0;
  std::uint64_t edges = 0;
  table.for_each(has_header ? 1 : 0, [&](const Row& row) {
    if (edges == 0 && rows >= table.size() && row.text.find_first_of(",;|") != std::string::npos &&
        !is_digit(row.text[0]))
      input.refuse_at(row.line, "the first rows lack this separator; move a row with neighbours to the top");
    const Nodes nodes = nodes_in(row.text, marks);
    for (const std::string& label : nodes) check_spaces(label, marks == " ", row.line, input);
    builder.set_line(row.line);
    builder.add_node(nodes.empty() ? "" : std::string_view(nodes[0]));
    for (const std::string& label : std::span(nodes).subspan(1)) {
      if (is_weight(label, nodes[0]))
        input.refuse_at(row.line,
                        "'{}' looks like a weight, which an adjacency list cannot have; write an edge list",
                        excerpt(label));
      builder.add_edge(nodes[0], label);
    }
    ++rows;
    edges += nodes.size() - 1;
  });
  if (!options.header && first.size() == 2 && parse_whole(first[0]) == rows - 1 && rows > 2 &&
      (parse_whole(first[1]) == edges - 1 || 2 * parse_whole(first[1]).value_or(0) == edges - 1))
    input.refuse_at(table.row(0).line,
                    "this row may be the counts or a node; pass <<header=true>> or <<header=false>>");
}

void read_sif(TextInput& input, const ReadOptions&, GraphBuilder& builder) {
  const char separator = contains(input.peek(std::size_t{1} << 20), "\t") ? '\t' : kBlanks;
  Fields row;
  while (const std::optional<std::string_view> line = input.next_line()) {
    row.split(*line, separator);
    if (row.size() == 0 || line->starts_with("# ")) continue;
    if (row.size() == 2 || !row.rest().empty())
      input.refuse_line(
          "'{}' is not a node, a relation and 1 to 65,534 nodes; correct it, or name another <<format>>",
          excerpt(*line));
    for (const std::string_view label : row) check_spaces(label, separator == kBlanks, input.line(), input);
    builder.set_line(input.line());
    builder.add_node(row[0]);
    for (std::size_t target = 2; target < row.size(); ++target) builder.add_edge(row[0], row[target]);
  }
}

}  // namespace tcim
