#pragma once

#include "tcim/graph.hpp"
#include "tcim/options.hpp"
#include "tcim/shares.hpp"

namespace tcim {

/// How one contender did. Amounts are in nodes, or in value. Later releases may add fields.
struct ContenderScore {
  std::string name;                     ///< As it was given.
  std::vector<std::string> seeds = {};  ///< The labels of those that count.
  double gain = 0;                      ///< What they add to the objective.
  double standard_error = 0;            ///< The standard error of `gain`.
  double behind = 0;                    ///< The leader's gain less this one's.
  double behind_standard_error = 0;     ///< The standard error of that difference, sample by sample.
  std::vector<double> curve = {};       ///< The gain of the first 1, 2, ... seeds.
  std::vector<double> curve_standard_error = {};  ///< The standard error of each.
  std::vector<double> costs = {};                 ///< With a budget: each seed's, or NaN if it has none.
  double cost = 0;                                ///< Their sum.
  bool allowed = true;                            ///< Whether the seeds may be picked, and fit the budget.
  std::vector<Share> groups = {};                 ///< With `groups`, in the order of their names.
  std::vector<Share> scenarios = {};  ///< In the order given. The amounts above are for the first.
  std::optional<Worst> worst = {};    ///< Of the scenarios, or else of the groups.
};

/// Seed sets that were scored on the same samples.
struct Comparison {
  std::vector<ContenderScore> contenders;  ///< In the order given.
  std::string leader;                      ///< The name of the first with the highest gain.
  std::uint64_t samples = 0;               ///< How many samples scored them.
  std::optional<double>
      best_possible;  ///< No allowed seeds gain more. It needs `k`, a budget or an algorithm, and memory.
  Effort effort;      ///< Time and memory.

  /// As the program prints it, given what `compare` was given. Any rank may ask alone.
  TCIM_API Report report(const Graph& graph, const CompareOptions& options) const;
};

/// Scores seed sets, and every prefix of each. Every rank gets the same figures, on any number of ranks.
TCIM_API Comparison compare(const Graph& graph, const CompareOptions& options = {});

}  // namespace tcim
