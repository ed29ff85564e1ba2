// Matrix Market files, sparse or dense. A nonzero entry in row i and column j is the edge from i to j.
#include "io/graphs/readers.hpp"

namespace tcim {

bool is_matrix_market_banner(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of("% "), line.size()));
  return lower_case(line).starts_with("matrixmarket") &&
         lower_case(trimmed(line.substr(12))).starts_with("matrix");
}

void read_matrix_market(TextInput& input, const ReadOptions&, GraphBuilder& builder) {
  // Some collections leave the banner out.
  std::string banner = "general";
  std::string_view sizes;
  while (sizes.empty() || sizes.find_first_of("%#") == 0) {
    if (is_matrix_market_banner(sizes)) banner = lower_case(sizes);
    if (contains(banner, "complex") || contains(banner, "skew") ||
        !(contains(banner, "general") || contains(banner, "symmetric")))
      input.refuse_line("'{}' is no graph; save it as real or pattern, and general or symmetric",
                        excerpt(banner));
    const std::optional<std::string_view> line = input.next_line();
    if (!line) input.refuse_line("the size line is missing; the file may be cut short");
    sizes = trimmed(*line);
  }
  const bool is_dense = contains(banner, "array");
  const bool is_symmetric = contains(banner, "symmetric");
  const std::uint64_t size_line = input.line();
  const std::uint64_t nodes = parse_node_count(take_word(sizes), input);
  if (parse_node_count(take_word(sizes), input) != nodes)
    input.refuse_line(
        "the matrix is not square; write an edge list that gives its two sides distinct labels");
  const std::uint64_t cells = is_symmetric ? nodes * (nodes + 1) / 2 : nodes * nodes;
  const std::optional<std::uint64_t> declared = is_dense ? cells : parse_whole(take_word(sizes));
  if (!declared) input.refuse_line("the size line must be ROWS COLUMNS ENTRIES; or name another <<format>>");
  builder.declare_directed(!is_symmetric);

  std::uint64_t entries = 0;
  std::uint64_t row = 0;
  std::uint64_t column = 1;
  bool has_values = true;
  for (std::optional<std::string_view> line; (line = next_data_line(input)); ++entries) {
    // Dense cells come column by column, and those of a symmetric matrix start at the diagonal.
    if (is_dense && row++ == nodes)
      std::tie(row, column) = std::pair(is_symmetric ? column + 1 : 1, column + 1);
    if (!is_dense) row = parse_node_number(take_word(*line), nodes, input);
    if (!is_dense) column = parse_node_number(take_word(*line), nodes, input);
    // Banners that say `pattern` above values are common, so the first entry decides.
    if (entries == 0) has_values = !line->empty();
    const auto value = has_values ? std::optional(parse_weight(take_word(*line), input)) : std::nullopt;
    if (!line->empty() && (is_dense || !has_values))
      input.refuse_line("this line has more values than the banner and the first entry allow; correct it");
    builder.set_line(input.line());
    if (value != 0 && entries < *declared) builder.add_edge(row, column, value);
  }
  if (entries != *declared) {
    input.refuse_at(size_line,
                    "the size line declares {} entries, but {} follow; it is wrong, or the file is cut short",
                    with_commas(*declared), with_commas(entries));
  }
  builder.set_line(size_line);
  builder.add_declared_nodes(1, nodes);
}

}  // namespace tcim
