#include <nanobind/ndarray.h>

#include "python/binding/binding.hpp"

namespace tcim::python {
namespace nb = nanobind;
namespace {

// The array may be written to, as SciPy does when it sorts a row. No one else sees the `storage`.
template <class T>
nb::object view_of(std::span<const T> values, const std::shared_ptr<const void>& storage) {
  static T nothing{};
  const nb::capsule owner(new std::shared_ptr<const void>(storage), [](void* held) noexcept {
    delete static_cast<std::shared_ptr<const void>*>(held);
  });
  T* const start = values.empty() ? &nothing : const_cast<T*>(values.data());
  return nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(start, {values.size()}, owner));
}

template <class T>
nb::object array_of(Buffer<T> values) {
  const auto storage = std::make_shared<const Buffer<T>>(std::move(values));
  return view_of<T>(*storage, storage);
}

const GraphData& whole(const Graph& graph) {
  const GraphData& data = GraphState::of(graph).data;
  if (data.partitioning)
    refuse("no machine holds all edges of a partitioned graph; pass <<placement=replicated>>");
  return data;
}

}  // namespace

nb::tuple arrays_of(const Samples& samples) {
  return nb::make_tuple(view_of(samples.offsets, samples.storage), view_of(samples.nodes, samples.storage),
                        view_of(samples.scores, samples.storage), view_of(samples.roots, samples.storage),
                        samples.scale);
}

nb::tuple edge_arrays(const Graph& graph) {
  const GraphData& data = whole(graph);
  Buffer<NodeId> sources;
  sources.append(data.sources);
  Buffer<NodeId> targets(sources.size());
  Buffer<double> probabilities(sources.size());
  double last = -1;
  for (NodeId node = 0; node < data.nodes(); ++node) {
    for (std::uint64_t edge = data.offsets[node]; edge < data.offsets[node + 1]; ++edge) {
      targets[edge] = node;
      const double probability = data.probability(node, edge);
      // A stored probability is a float, and its shortest decimal is what the user gave: 0.1, not
      // 0.100000001.
      probabilities[edge] =
          data.kind == ProbabilityKind::WeightedCascade ? probability
          : std::exchange(last, probability) == probability
              ? probabilities[edge - 1]
              : parse_real(fmt::format("{}", static_cast<float>(probability))).value_or(probability);
    }
  }
  Buffer<double> lengths(data.lengths.size());
  std::ranges::transform(
      data.lengths, lengths.begin(),
      [unit = data.length_scale.unit()](std::uint32_t length) { return unit.times(length); });
  return nb::make_tuple(array_of(std::move(sources)), array_of(std::move(targets)),
                        array_of(std::move(probabilities)), array_of(std::move(lengths)));
}

std::vector<std::tuple<std::size_t, std::size_t, double>> edges_among(
    const Graph& graph, const std::vector<std::string>& labels) {
  const GraphData& data = whole(graph);
  std::map<NodeId, std::size_t> places;
  for (const std::string& label : labels)
    places.emplace(GraphState::of(graph).node_named(label, "nodes"), places.size());
  std::vector<std::tuple<std::size_t, std::size_t, double>> edges;
  for (const auto& [target, place] : places) {
    for (std::uint64_t edge = data.offsets[target]; edge < data.offsets[target + 1]; ++edge) {
      if (const auto source = places.find(data.sources[edge]); source != places.end())
        edges.emplace_back(source->second, place, data.probability(target, edge));
    }
  }
  return edges;
}

}  // namespace tcim::python
