// METIS graphs: `n m [format [weights per node]]`, then line i lists the neighbours of node i.
#include "base/random.hpp"
#include "io/graphs/readers.hpp"

namespace tcim {

void read_metis(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  const auto require = [&](bool holds, std::uint64_t line, std::string_view fault) {
    if (!holds)
      input.refuse_at(line, "{}; correct it, or pass <<format=edge-list>> if this is not METIS", fault);
  };
  std::string_view header = next_data_line(input).value_or("");
  const std::uint64_t header_line = input.line();
  const std::uint64_t nodes = parse_node_count(take_word(header), input);
  const std::uint64_t edges = parse_whole(take_word(header)).value_or(-1);
  const std::string_view code = take_word(header);
  const std::uint64_t flags = parse_whole(code).value_or(0);
  // Each line opens with the node's size and weights. To METIS itself, a count of 0 weights means 1.
  const std::uint64_t weights = header.empty() ? 1 : parse_node_count(take_word(header), input);
  const std::uint64_t node_fields = flags / 100 + flags / 10 % 10 * std::max<std::uint64_t>(weights, 1);
  require(edges != UINT64_MAX && code.size() <= 3 && code.find_first_not_of("01") == std::string_view::npos &&
              header.empty(),
          header_line, "the header must be NODES EDGES [FORMAT [WEIGHTS]]");
  builder.declare_directed(false);
  std::uint64_t entries = 0;
  std::uint64_t loops = 0;
  std::uint64_t imbalance = 0;  // a sum of hashes, in which an edge and its reverse cancel
  for (std::uint64_t node = 1; std::optional<std::string_view> line = next_data_line(input, true); ++node) {
    if (line->empty()) continue;
    require(node <= nodes, input.line(), "there are more lines than nodes, as an empty line is a node too");
    builder.set_line(input.line());
    for (std::uint64_t i = 0; i < node_fields; ++i) parse_weight(take_word(*line), input);
    for (std::string_view word; !(word = take_word(*line)).empty(); ++entries) {
      const std::uint64_t neighbour = parse_node_number(word, nodes, input);
      const auto value =
          flags % 10 == 1 ? std::optional(parse_weight(take_word(*line), input)) : std::nullopt;
      builder.add_edge(node, neighbour, value);
      loops += static_cast<unsigned>(node == neighbour);
      imbalance += mix64(node << 32 | neighbour) - mix64(neighbour << 32 | node);
    }
  }
  const bool has_arcs = options.directed == true && entries == edges;
  require(has_arcs || (edges <= entries && (entries == 2 * edges || entries + loops == 2 * edges)),
          header_line,
          fmt::format(
              "{} edges are declared, each to be listed twice, but the lines list {}; it may be cut short",
              edges, entries));
  require(has_arcs || imbalance == 0, header_line,
          "some edge is not listed at both ends, as after a stray empty line");
  builder.set_line(header_line);
  builder.add_declared_nodes(1, nodes);
}

}  // namespace tcim
