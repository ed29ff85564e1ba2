// METIS graphs: `n m [format [weights per node]]`, then line i lists the neighbours of node i.
#include "base/numbers.hpp"
#include "base/random.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/numbered_lines.hpp"
#include "formats/graphs/readers.hpp"

namespace tcim {
namespace {

constexpr std::string_view kRemedy = "correct it, or pass <<format=edge-list>> if this is not a METIS file";

struct MetisHeader {
  std::uint64_t line;
  std::uint64_t nodes;
  std::uint64_t edges;
  std::uint64_t node_fields;  // the size and weights that open each line
  bool edge_weights;
};

MetisHeader read_header(TextInput& input) {
  const std::string_view line = next_data_line(input).value_or("");
  if (line.empty()) refuse("{}: there are no edges and no nodes in it", input.name());
  std::string_view rest = line;
  const std::uint64_t nodes = parse_node_count(take_word(rest), input);
  const std::optional<std::uint64_t> edges = parse_whole(take_word(rest));
  const std::string_view code = take_word(rest);
  const std::string_view count = take_word(rest);
  const std::optional<std::uint64_t> node_weights = count.empty() ? 1 : parse_whole(count);
  if (!edges || !node_weights || *node_weights > kMostNodes || code.size() > 3 ||
      code.find_first_not_of("01") != std::string_view::npos || !take_word(rest).empty()) {
    input.refuse_line("'{}' is not a METIS header, NODES EDGES [FORMAT [WEIGHTS]]; {}", excerpt(line),
                      kRemedy);
  }
  const std::uint64_t flags = parse_whole(code).value_or(0);
  // To METIS itself, a count of 0 means that none was given.
  return {input.line(), nodes, *edges,
          flags / 100 + flags / 10 % 10 * std::max<std::uint64_t>(*node_weights, 1), flags % 10 == 1};
}

}  // namespace

void read_metis(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  const MetisHeader header = read_header(input);
  builder.declare_directed(false);
  std::uint64_t node = 0;
  std::uint64_t entries = 0;
  std::uint64_t loops = 0;
  std::uint64_t imbalance = 0;  // a sum of hashes, in which an edge and its reverse cancel
  while (std::optional<std::string_view> line = next_data_line(input, /*keep_empty=*/true)) {
    ++node;
    if (line->empty()) continue;
    if (node > header.nodes) {
      input.refuse_line("there are more lines than the {} declared, and an empty line is a node; {}",
                        counted(header.nodes, "node"), kRemedy);
    }
    builder.set_line(input.line());
    for (std::uint64_t i = 0; i < header.node_fields; ++i) parse_weight(take_word(*line), input);
    for (std::string_view word; !(word = take_word(*line)).empty(); ++entries) {
      const std::uint64_t neighbour = parse_node_number(word, header.nodes, input);
      builder.add_edge(
          node, neighbour,
          header.edge_weights ? std::optional(parse_weight(take_word(*line), input)) : std::nullopt);
      loops += static_cast<unsigned>(node == neighbour);
      imbalance += mix64(node << 32 | neighbour) - mix64(neighbour << 32 | node);
    }
  }

  const bool arcs = options.directed == true && entries == header.edges;
  const bool counts_match = entries == 2 * header.edges || entries + loops == 2 * header.edges;
  if (!arcs && (!counts_match || header.edges > entries)) {
    input.refuse_at(header.line,
                    "{} are declared, each to be listed twice, but the lines list {} neighbours; the file "
                    "may be cut short, or else {}",
                    counted(header.edges, "edge"), with_commas(entries), kRemedy);
  }
  if (!arcs && imbalance != 0) {
    refuse("{}: some edge is not listed at both of its ends, as after a stray empty line; {}", input.name(),
           kRemedy);
  }
  builder.set_line(header.line);
  builder.add_declared_nodes(1, header.nodes);
}

}  // namespace tcim
