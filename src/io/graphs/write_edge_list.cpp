#include "io/graphs/write_edge_list.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace tcim {

void write_edge_list(const GraphStreams& graph, const std::filesystem::path& file, const Readers& readers,
                     const Callbacks& callbacks) {
  const GraphShape& shape = graph.shape;
  if (!shape.consecutive_labels || shape.first_label != 0 || shape.kind != ProbabilityKind::WeightedCascade ||
      shape.lengths.exists()) {
    refuse("an edge list would lose this graph's labels, probabilities or lengths; let {} end in .h5",
           file.string());
  }
  OutputFile output(file, readers);
  std::string text = fmt::format("{} {}\n", shape.nodes, shape.edges);
  auto next_end = graph.offsets.reader(1);
  auto next_source = graph.sources.reader();
  for (std::uint64_t target = 0, edge = 0; target < shape.nodes; ++target) {
    const std::string line_end = fmt::format(" {}\n", target);
    for (const std::uint64_t end = next_end(); edge < end; ++edge) {
      const fmt::format_int source(next_source());
      text.append(source.data(), source.size()).append(line_end);
    }
    if (text.size() < (1U << 20)) continue;
    output.write(text);
    text.clear();
    callbacks.progress({"writing", edge, shape.edges});
  }
  output.write(text);
  output.commit();
}

}  // namespace tcim
