#pragma once

#include "api/options/option.hpp"
#include "problem/problem.hpp"
#include "tcim/compare.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/learn.hpp"
#include "tcim/sample.hpp"
#include "tcim/select.hpp"

namespace tcim {

// All that a command can be given: the options of the library, and those that only a front end has.
struct Arguments {
  SelectOptions select;
  EvaluateOptions evaluate;
  CompareOptions compare;
  SampleOptions sample;
  LearnOptions learn;
  ReadOptions reading;
  GenerateOptions generating;
  SaveOptions saving;

  std::filesystem::path graph, out, config;
  std::filesystem::path output, seeds_out, gains_out, stop_out, adoption_out, timeline_out, curves_out;
  std::vector<std::string> seeds, algorithms;
  std::string node_column, value_column, cost_column, group_column;
  bool undirected = false;
  bool json = false;
  bool quiet = false;
};

// The options of a command, bound to `arguments`. The name "read" gives those for making a graph.
OptionTable options_of(std::string_view command, Arguments& arguments);

// The options of every command. Some names come several times.
const OptionTable& all_options();

// The library's own options. Such a table may set something only if the options are not in truth constant.
template <class Options>
OptionTable options_of(const Options& options);

// Each refuses all that needs no graph: values out of range, and options that do not go together. The `table`
// is bound to the options. A front end's also knows what was given, and which files are yet to be read.
void check(const SelectOptions& options, const OptionTable& table);
void check(const EvaluateOptions& options, const OptionTable& table);
void check(const CompareOptions& options, const OptionTable& table);
void check(const SampleOptions& options, const OptionTable& table);

template <class Options>
bool has_rival(const Options& options, const OptionTable& table) {
  if constexpr (requires { options.scenarios; }) {
    if (std::ranges::any_of(options.scenarios,
                            [](const Scenario& one) { return one.rival || one.rival_chances; }))
      return true;
  }
  return table.find("rival")->is_set() || options.rival_chances;
}

Method method_of(const SelectOptions& options);

}  // namespace tcim
