// What the parts of the extension module give to module.cpp.
#pragma once

#include <nanobind/nanobind.h>

#include <tuple>

#include "api/command.hpp"

namespace tcim::python {

// NumPy's views of the offsets, nodes, scores and roots; and the scale.
nanobind::tuple arrays_of(const Samples& samples);

// Arrays of the sources, the targets, the probabilities, and any lengths. A node is a place among the labels.
nanobind::tuple edge_arrays(const Graph& graph);

// The edges between these nodes, as places in their list, with the probabilities.
std::vector<std::tuple<std::size_t, std::size_t, double>> edges_among(const Graph& graph,
                                                                      const std::vector<std::string>& labels);

// The name of each option's kind, by which Python checks the type of a keyword.
std::map<std::string, std::string> option_kinds();

// The keywords of a command, each with its help.
std::vector<std::pair<std::string, std::string>> option_help(const std::string& command);

// Gives the options the keywords whose types Python has checked. None leaves the default.
void give_keywords(OptionTable& options, const nanobind::dict& given);
Arguments arguments_from(std::string_view command, const nanobind::dict& given);

// Gives Python the readers' rules, so that a DataFrame means what its file would.
void add_tables(nanobind::module_& module);

}  // namespace tcim::python
