#include "graph/from_arrays.hpp"

#include <cmath>

#include "graph/graph_builder.hpp"

namespace tcim {
namespace {

void add_labels(std::span<const std::string> labels, GraphBuilder& builder, ProgressTicker& ticker) {
  builder.keep_labels_as_written();
  LabelTable seen;
  ticker.repeat(labels.size(), [&](std::uint64_t i) {
    builder.add_node(labels[i]);
    if (const std::uint32_t first = seen.intern(labels[i]); first != i)
      refuse("the labels {} and {} are both '{}'; give each node a label of its own", first, i, labels[i]);
  });
}

}  // namespace

GraphData graph_from_arrays(const EdgeArrays& arrays, const ReadOptions& options,
                            const Callbacks& callbacks) {
  const std::size_t edges = arrays.sources.size();
  const std::span<const double> values = arrays.probabilities.empty() ? arrays.values : arrays.probabilities;
  if (arrays.targets.size() != edges || (!values.empty() && values.size() != edges)) {
    refuse("the edge arrays have {} sources, {} targets and {} probabilities; give each one entry per edge",
           edges, arrays.targets.size(), values.size());
  }
  if ((!arrays.lengths.empty() || reads_lengths(options)) && arrays.lengths.size() != edges)
    refuse("the edge arrays have {} sources and {} lengths; give each edge one", edges,
           arrays.lengths.size());
  const bool has_lengths = !arrays.lengths.empty() && options.lengths != kNoLengths;
  GraphBuilder builder("the edge arrays", "edge-list", checked_options(options), callbacks);
  if (!arrays.probabilities.empty()) builder.declare_probabilities();
  ProgressTicker ticker(callbacks, "reading", edges);
  add_labels(arrays.labels, builder, ticker);
  for (std::size_t i = 0; i < edges; ++i, ticker.advance()) {
    const std::uint64_t source = arrays.sources[i];
    const std::uint64_t target = arrays.targets[i];
    const bool has_value = !values.empty() && !(arrays.probabilities.empty() && std::isnan(values[i]));
    const std::optional<double> value = has_value ? std::optional(values[i]) : std::nullopt;
    if (arrays.labels.empty()) {
      builder.add_edge(source, target, value);
    } else if (std::max(source, target) < arrays.labels.size()) {
      builder.add_edge(arrays.labels[source], arrays.labels[target], value);
    } else {
      refuse("the edge arrays, edge {}: there is no label {}; number the {} from 0", i + 1,
             std::max(source, target), counted(arrays.labels.size(), "label"));
    }
    if (has_lengths) builder.add_length(arrays.lengths[i]);
  }
  return builder.finish();
}

}  // namespace tcim
