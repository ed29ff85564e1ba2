#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "tcim/graph.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

/// What to simulate. Each field is the command-line option of the same name.
struct EvaluateOptions {
  std::vector<std::string> seeds;                                  ///< The labels of our seeds.
  std::vector<std::string> rival;                                  ///< The labels of the rival's seeds.
  std::shared_ptr<const TieRule> model = built_in_model("coicm");  ///< One of the built-in models.
  std::uint64_t runs = 50000;                                      ///< How many simulations.
  std::uint64_t seed = 1;                                          ///< The random seed.
  bool adoption = false;                      ///< Whether to fill `Evaluation::adoption`.
  std::optional<std::uint64_t> memory = {};   ///< The most bytes that one machine may use.
  Objective objective = Objective::Spread;    ///< What `Evaluation::gain` is about.
  std::vector<std::string> own = {};          ///< Seeds that we have already, beyond which the gain counts.
  std::optional<NodeTable> values = {};       ///< What nodes are worth; 0 for one that is not listed.
  std::optional<double> deadline = {};        ///< Only what adopts by this time counts.
  double head_start = 0;                      ///< When our seeds start; the rival's start at 0.
  Diffusion diffusion = Diffusion::Cascade;   ///< How a node is won over.
  bool timeline = false;                      ///< Whether to fill `Evaluation::timeline`.
  std::optional<std::uint64_t> threads = {};  ///< For each rank; by default its share of the cores.
  /// Suspected seeds of the rival, beside `rival`: each is one with its chance, and none may be ours.
  std::optional<NodeTable> rival_chances = {};
  std::optional<NodeGroups> groups = {};  ///< For `Evaluation::groups`.
  std::optional<NodeTable> costs = {};    ///< Each seed's price, for `Evaluation::cost`.

  /// Refuses now what `evaluate` would refuse on any graph.
  TCIM_API void check() const;

  /// Sets `seeds` by `Graph::read_seeds`. The JSON of a `select` also sets each part of the question that is
  /// still at its default.
  TCIM_API void read_seeds(const Graph& graph, const std::filesystem::path& file);
};

/// One node's chances.
struct Adoption {
  std::string label;  ///< The node.
  double ours;        ///< The chance that it ends up ours.
  double rival;       ///< The chance that it ends up the rival's.
  double gain;        ///< What the seeds add to its chance of being won, or saved.
};

/// Both sides' expected spread by some time.
struct Moment {
  double time;          ///< In steps, or in the unit of the lengths.
  double ours;          ///< What is ours by then.
  double rival;         ///< What is the rival's.
  double rival_before;  ///< What would be the rival's without the seeds.
};

/// The range of outcomes over the runs. Later releases may add fields.
struct Quantiles {
  std::vector<double> levels;  ///< Shares of the runs, from 0.05 to 0.95.
  /// The least amount that each share does not exceed. Empty under linear threshold.
  std::vector<double> gain;
  std::vector<double> spread;        ///< Likewise.
  std::vector<double> rival_spread;  ///< Likewise.
};

/// One group's part of an evaluation. Later releases may add fields.
struct GroupScore {
  std::string name;         ///< Empty for the nodes that are not listed.
  std::uint64_t size = 0;   ///< How many nodes it has.
  double value = 0;         ///< What they are worth together.
  double spread = 0;        ///< How much of it ends up ours.
  double rival_spread = 0;  ///< How much ends up the rival's.
  double gain = 0;          ///< What the seeds add to the objective there.
};

/// Both sides' spread, by forward simulation: in nodes, or in value where there are values.
struct Evaluation {
  double spread = 0;                  ///< The mean number of nodes that end up ours.
  double standard_error = 0;          ///< The standard error of `spread`.
  double rival_spread = 0;            ///< The mean number of nodes that end up the rival's.
  double rival_standard_error = 0;    ///< The standard error of `rival_spread`.
  std::vector<Adoption> adoption;     ///< On request and on rank 0: every node, in label order.
  Effort effort = {};                 ///< Time and memory.
  double gain = 0;                    ///< What the seeds add to the objective, in the same worlds.
  double gain_standard_error = 0;     ///< The standard error of `gain`.
  double rival_spread_before = 0;     ///< The rival's spread without the seeds, but with the own ones.
  std::vector<Moment> timeline = {};  ///< On request: from time 0 to the last change.
  /// On a partitioned graph: the reverse samples that stood in for simulations.
  std::optional<std::uint64_t> samples = {};
  std::optional<Quantiles> quantiles = {};  ///< Absent on a partitioned graph.
  double seed_value = 0;                    ///< What the new seeds are worth themselves.
  std::vector<GroupScore> groups = {};      ///< On request, in the order of their names.
  std::vector<double> costs = {};  ///< With costs: each seed's, in label order; 0 if own, NaN if unlisted.
  double cost = 0;                 ///< Their sum.

  /// As the program prints it, given what `evaluate` was given. Any rank may ask alone.
  TCIM_API Report report(const Graph& graph, const EvaluateOptions& options) const;
};

/// Scores a seed set. Every rank gets the same figures, on any number of ranks.
TCIM_API Evaluation evaluate(const Graph& graph, const EvaluateOptions& options);

}  // namespace tcim
