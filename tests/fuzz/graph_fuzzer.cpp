// Any bytes must give either a well-formed graph or a one-line refusal.
#include <filesystem>
#include <set>

#include "fuzz/require.hpp"
#include "graph/read_options.hpp"
#include "io/bytes/byte_stream.hpp"
#include "io/graphs/text_graphs.hpp"
#include "io/text_source.hpp"

namespace tcim {
namespace {

std::string fuzzed_format;

// The options follow from the length, so that any graph file serves as a starting point.
ReadOptions options_for(std::size_t size) {
  const std::array rules{"auto", "auto", "column", "normalized", "trivalency", "0.5", "auto"};
  ReadOptions options;
  options.format = fuzzed_format;
  options.probability = rules[size % rules.size()];
  if (size % 3 == 0) options.repeats = tcim::Repeats::Independent;
  if (size % 5 < 2) options.directed = size % 5 == 0;
  if (size % 11 < 2) options.header = size % 11 == 0;
  if (size % 13 == 0) options.columns = {"2", "1", "3"};
  if (size % 13 == 1) options.columns = {"a", "b"};
  if (size % 17 == 1) options.missing = {"0", "NA"};
  if (size % 17 == 2) options.labels = "ids";
  return options;
}

void check(const GraphData& graph) {
  require(graph.offsets.size() == graph.nodes() + 1 && graph.offsets.back() == graph.edges(),
          "offsets span the edges");
  for (NodeId node = 0; node < std::min<NodeId>(graph.nodes(), 200); ++node) {
    require(graph.labels.find(graph.labels[node]) == node, "labels are distinct and in order");
    require(utf8_length(graph.labels[node]) == graph.labels[node].size(), "labels are UTF-8");
    std::set<NodeId> sources{node};
    double previous = 1;
    for (std::uint64_t edge = graph.offsets[node]; edge < graph.offsets[node + 1]; ++edge) {
      require(graph.sources[edge] < graph.nodes(), "sources are nodes");
      require(sources.insert(graph.sources[edge]).second, "there are no repeats and no self-loops");
      const double probability = graph.probability(node, edge);
      require(probability >= 0 && probability <= previous, "probabilities fall from 1 to 0");
      previous = probability;
    }
  }
}

}  // namespace
}  // namespace tcim

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  using namespace tcim;
  const std::string program = std::filesystem::path(**argv).filename();
  ReadOptions named;
  named.format = program.substr(program.find('-') + 1);  // as in fuzz-edge-list
  fuzzed_format = checked_options(named).format;         // An unknown format ends the program here.
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace tcim;
  Callbacks callbacks;
  callbacks.note = require_one_line;
  Origin origin{callbacks, size % 17 == 0 ? "input.graph" : "input"};
  if (size % 23 == 0) origin.encoding = "shift-jis";
  if (size % 19 == 0) origin.attributes = "n=4\nm=3\n";
  try {
    TextInput input(std::make_unique<TextSource>(std::string_view(data, size), origin), origin);
    check(read_text_graph(input, options_for(size)));
  } catch (const InputError& error) {
    require_one_line(error.what());
  }
  return 0;
}
