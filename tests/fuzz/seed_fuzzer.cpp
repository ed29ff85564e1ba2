// Any bytes must give either distinct nodes, which survive being written and read again, or a refusal.
#include <set>

#include "formats/seeds/node_table.hpp"
#include "formats/seeds/seed_file.hpp"
#include "formats/text_source.hpp"
#include "fuzz/require.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {
namespace {

GraphData nodes_named(const std::vector<std::string>& labels) {
  const Callbacks callbacks;
  GraphBuilder builder("labels", "edge-list", {}, callbacks);
  for (const std::string& label : labels) builder.add_node(label);
  return builder.finish();
}

std::vector<NodeId> read(std::string_view text, const Labels& labels, const std::string& node_column = "") {
  Callbacks callbacks;
  callbacks.note = require_one_line;
  Origin origin{callbacks, "seeds"};
  TextInput input(std::make_unique<TextSource>(text, origin), origin);
  const SeedFile file = read_seed_file(input, labels, {node_column, text.size() % 3 == 0});
  require(file.chances.empty() || file.chances.size() == file.nodes.size(), "each node has one chance");
  return {file.nodes.begin(), file.nodes.end()};
}

void read_as_table(std::string_view text, const Labels& labels) {
  Callbacks callbacks;
  callbacks.note = require_one_line;
  Origin origin{callbacks, "table"};
  try {
    TextInput input(std::make_unique<TextSource>(text, origin), origin);
    const NumberedNodes table = read_node_table(input, labels, static_cast<Quantity>(text.size() % 3),
                                                text.size() % 5 == 0 ? "2" : "");
    require(std::set(table.nodes.begin(), table.nodes.end()).size() == table.numbers.size(),
            "each node has one number");
    require(std::ranges::min(table.numbers) >= 0, "no number is negative");
  } catch (const InputError& error) {
    require_one_line(error.what());
  }
}

}  // namespace
}  // namespace tcim

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace tcim;
  static const std::array kGraphs{
      nodes_named({"0", "1", "2", "3", "7", "007", "12"}),
      nodes_named({"a", "b", "1", "id", "#a", "a b", "a,b", ",b", "\"", "[a", " a", "Zoë"})};
  const Labels& labels = kGraphs[size % 2].labels;
  read_as_table({data, size}, labels);
  std::vector<NodeId> nodes;
  try {
    nodes = read({data, size}, labels, size % 7 == 0 ? "2" : "");
  } catch (const InputError& error) {
    require_one_line(error.what());
    return 0;
  }
  require(std::set(nodes.begin(), nodes.end()).size() == nodes.size(), "seeds are distinct");
  std::vector<std::string> written;
  written.reserve(nodes.size());
  for (const NodeId node : nodes) written.push_back(labels[node]);
  require(read(as_lines(written), labels) == nodes, "a written seed file reads back");
  return 0;
}
