// Any bytes must give either distinct nodes, which survive being written and read again, or a refusal.
#include <set>

#include "fuzz/require.hpp"
#include "graph/graph_builder.hpp"
#include "io/nodes/node_file.hpp"
#include "io/text_source.hpp"

namespace tcim {
namespace {

GraphData nodes_named(const std::vector<std::string>& labels) {
  const Callbacks callbacks;
  GraphBuilder builder("labels", "edge-list", {}, callbacks);
  for (const std::string& label : labels) builder.add_node(label);
  return builder.finish();
}

std::vector<NodeId> read(std::string_view text, const GraphData& graph, const NodeRequest& request) {
  const Callbacks callbacks;
  Origin origin{callbacks, "nodes"};
  TextInput input(std::make_unique<TextSource>(text, origin), origin);
  if (request.use == NodeUse::Graph) {
    GraphBuilder builder("g", "edge-list", {}, callbacks);
    builder.add_node(graph.labels[0]);
    add_listed_nodes(input, builder);
    return {};
  }
  const NumberedNodes table = read_nodes(input, graph, request);
  require(std::set(table.nodes.begin(), table.nodes.end()).size() == table.numbers.size(),
          "the nodes are distinct, and each has one number");
  require(std::ranges::all_of(table.numbers, [](double number) { return number >= 0; }),
          "no number is negative");
  return {table.nodes.begin(), table.nodes.end()};
}

}  // namespace
}  // namespace tcim

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace tcim;
  static const std::array kGraphs{
      nodes_named({"0", "1", "2", "3", "7", "007", "12"}),
      nodes_named({"a", "b", "1", "id", "#a", "a b", "a,b", ",b", "\"", "[a", " a", "Zoë"})};
  const GraphData& graph = kGraphs[size % 2];
  for (int use = 0; use <= static_cast<int>(NodeUse::Graph); ++use) {
    NodeRequest request{NodeUse{use}, size % 7 == 0 ? "2" : ""};
    if (request.is_table() && size % 5 == 0) request.column = "2";
    std::vector<NodeId> nodes;
    try {
      nodes = read({data, size}, graph, request);
    } catch (const InputError& error) {
      require_one_line(error.what());
    }
    require(read(as_lines(graph.labels.of(nodes)), graph, {}) == nodes, "a written seed file reads back");
  }
  return 0;
}
