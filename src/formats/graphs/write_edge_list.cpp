#include "formats/graphs/write_edge_list.hpp"

#include <fmt/format.h>

#include "base/output_file.hpp"
#include "base/text.hpp"

namespace tcim {

void write_edge_list(const GraphData& graph, const std::filesystem::path& file, const Callbacks& callbacks) {
  if (!graph.labels.consecutive() || graph.labels.first != 0 ||
      graph.kind != ProbabilityKind::WeightedCascade || graph.length_scale.exists()) {
    refuse("an edge list would lose this graph's labels, probabilities or lengths; let {} end in .h5",
           file.string());
  }
  OutputFile output(file);
  std::string text = fmt::format("{} {}\n", graph.nodes(), graph.edges());
  for (NodeId target = 0; target < graph.nodes(); ++target) {
    const std::string line_end = fmt::format(" {}\n", target);
    for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      const fmt::format_int source(graph.sources[edge]);
      text.append(source.data(), source.size()).append(line_end);
    }
    if (text.size() < (1U << 20)) continue;
    output.write(text);
    text.clear();
    callbacks.progress({"writing", graph.offsets[target], graph.edges()});
  }
  output.write(text);
  output.commit();
}

}  // namespace tcim
