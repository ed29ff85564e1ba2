// Samples and edges, as Python takes them.
#pragma once

#include <nanobind/nanobind.h>

#include <tuple>

#include "tcim/sample.hpp"

namespace tcim::python {

// NumPy's views of the offsets, nodes, scores and roots; and the scale.
nanobind::tuple arrays_of(const Samples& samples);

// Arrays of the sources, the targets, the probabilities, and any lengths. A node is a place among the labels.
nanobind::tuple edge_arrays(const Graph& graph);

// The edges between these nodes, as places in their list, with the probabilities.
std::vector<std::tuple<std::size_t, std::size_t, double>> edges_among(const Graph& graph,
                                                                      const std::vector<std::string>& labels);

}  // namespace tcim::python
