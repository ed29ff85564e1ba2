#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tcim/select.hpp"

namespace tcim {

/// One seed set of a comparison: given seeds, or the algorithm that is to pick them.
struct Contender {
  std::string name = {};                    ///< By default that of the algorithm.
  std::vector<std::string> seeds = {};      ///< Labels, in the order in which they count.
  std::optional<Algorithm> algorithm = {};  ///< In place of `seeds`. `Tcim` runs with a gap of 0.02.
};

/// What to compare. Each field but the first is the command-line option of the same name.
struct CompareOptions {
  /// By default tcim, degree, pagerank and random, and proximity where there is a rival.
  std::vector<Contender> contenders = {};
  /// How many seeds count. By default algorithms pick 50, and lists are whole.
  std::optional<std::uint64_t> k = {};
  double precision = 0.005;  ///< Sample until the leader's standard error is this share of its gain.
  std::optional<std::uint64_t> max_samples = {};  ///< The most samples that score the contenders.
  std::uint64_t seed = 1;                         ///< The random seed.
  std::optional<std::uint64_t> memory = {};       ///< The most bytes that one machine may use.
  std::optional<std::uint64_t> threads = {};      ///< For each rank; by default its share of the cores.

  // The question, as in SelectOptions.
  std::vector<std::string> rival = {};                             ///< The labels of the rival's seeds.
  std::shared_ptr<const TieRule> model = built_in_model("coicm");  ///< The rule for ties.
  Objective objective = Objective::Spread;                         ///< What the seeds are for.
  std::vector<std::string> own = {};                               ///< Seeds that we have already.
  std::optional<std::vector<std::string>> candidates = {};         ///< The only nodes that may be picked.
  std::vector<std::string> exclude = {};                           ///< Nodes that may not.
  std::optional<NodeTable> values = {};                            ///< What nodes are worth.
  std::optional<NodeTable> costs = {};                             ///< Each seed's price.
  std::optional<double> budget = {};         ///< With `costs`: the most to spend, in place of `k`.
  std::optional<double> deadline = {};       ///< Only what adopts by this time counts.
  double head_start = 0;                     ///< When our seeds start.
  Diffusion diffusion = Diffusion::Cascade;  ///< How a node is won over.
  /// Suspected seeds of the rival, beside `rival`: each is one with its chance, and none may be ours.
  std::optional<NodeTable> rival_chances = {};

  /// Refuses now what `compare` would refuse on any graph.
  TCIM_API void check() const;
};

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
