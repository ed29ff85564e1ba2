#pragma once

#include "tcim/graph.hpp"
#include "tcim/options.hpp"
#include "tcim/shares.hpp"

namespace tcim {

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
  std::uint64_t runs = 0;  ///< How many simulations. On a partitioned graph, 100 samples count as one.
  std::vector<Share> scenarios = {};  ///< In the order given. The amounts above are those of the first.
  std::optional<Worst> worst = {};    ///< Of the scenarios.

  /// As the program prints it, given what `evaluate` was given. Any rank may ask alone.
  TCIM_API Report report(const Graph& graph, const EvaluateOptions& options) const;
};

/// Scores a seed set. Every rank gets the same figures, on any number of ranks.
TCIM_API Evaluation evaluate(const Graph& graph, const EvaluateOptions& options);

}  // namespace tcim
