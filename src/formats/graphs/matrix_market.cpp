// Matrix Market coordinate files. The entry in row i and column j is the edge from i to j.
#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/numbered_lines.hpp"
#include "formats/graphs/readers.hpp"

namespace tcim {
namespace {

bool declares_symmetry(const std::string& banner, const TextInput& input) {
  if (is_listed("array", banner)) {
    input.refuse_line("this is a dense adjacency matrix; save it in coordinate form, as a sparse matrix");
  }
  for (const std::string_view kind : {"complex", "hermitian", "skew-symmetric"}) {
    if (is_listed(kind, banner))
      input.refuse_line("a {} matrix is not a graph; save it as real or pattern, and general", kind);
  }
  if (!is_listed("symmetric", banner) && !is_listed("general", banner)) {
    input.refuse_line("the banner '{}' says neither general nor symmetric; correct it", excerpt(banner));
  }
  return is_listed("symmetric", banner);
}

// Passes the comments and the banner, which some collections leave out, and returns the size line.
std::string_view read_preamble(TextInput& input, GraphBuilder& builder) {
  while (const std::optional<std::string_view> line = input.next_line()) {
    const std::string_view text = trimmed(*line);
    if (text.empty()) continue;
    if (text[0] != '%' && text[0] != '#') return text;
    if (is_matrix_market_banner(text)) builder.declare_directed(!declares_symmetry(lower_case(text), input));
  }
  refuse("{}: the size line is missing; the file may be cut short", input.name());
}

}  // namespace

bool is_matrix_market_banner(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of("% "), line.size()));
  return lower_case(take_word(line)) == "matrixmarket" && lower_case(take_word(line)) == "matrix";
}

void read_matrix_market(TextInput& input, const ReadOptions&, GraphBuilder& builder) {
  std::string_view sizes = read_preamble(input, builder);
  const std::uint64_t size_line = input.line();

  const std::uint64_t nodes = parse_node_count(take_word(sizes), input);
  const std::uint64_t columns = parse_node_count(take_word(sizes), input);
  const std::optional<std::uint64_t> declared = parse_whole(take_word(sizes));
  if (!declared)
    input.refuse_line("the size line must be ROWS COLUMNS ENTRIES; correct it, or name another <<format>>");
  if (columns != nodes) {
    input.refuse_line(
        "the matrix is rectangular, {} by {}: a bipartite network, whose two sides must not be merged "
        "by their ids; write an edge list that gives each side labels of its own",
        nodes, columns);
  }

  // Banners that say `pattern` above values are common, so the first entry decides.
  bool has_values = false;
  std::uint64_t entries = 0;
  while (std::optional<std::string_view> line = next_data_line(input)) {
    const std::uint64_t source = parse_node_number(take_word(*line), nodes, input);
    const std::uint64_t target = parse_node_number(take_word(*line), nodes, input);
    const std::string_view value = take_word(*line);
    if (entries++ == 0) has_values = !value.empty();
    if (!has_values && !value.empty())
      input.refuse_line("this entry has a value, and the first has none; give one to all or to none");
    builder.set_line(input.line());
    builder.add_edge(source, target, has_values ? std::optional(parse_weight(value, input)) : std::nullopt);
  }
  if (entries != *declared) {
    input.refuse_at(
        size_line, "the size line declares {} entries, but {} follow; {}", with_commas(*declared),
        with_commas(entries),
        entries < *declared ? "the file may be cut short, or else correct the line" : "correct the line");
  }
  builder.set_line(size_line);
  builder.add_declared_nodes(1, nodes);
}

}  // namespace tcim
