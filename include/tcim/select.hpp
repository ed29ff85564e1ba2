#pragma once

#include "tcim/graph.hpp"
#include "tcim/options.hpp"
#include "tcim/shares.hpp"

namespace tcim {

/// TCIM's lower bounds on the optimum.
struct Bounds {
  double estimated;  ///< From EstimateLB.
  double refined;    ///< From RefineLB.
};

/// What certified stopping proved, with probability 1 - n^-ell.
struct Certificate {
  double lower;  ///< The seeds' gain is at least this.
  double upper;  ///< The optimum is at most this.
  double ratio;  ///< lower / upper.
  bool reached;  ///< Whether the ratio or the gap that was asked for is proved.
};

/// How far the seeds may be from the best possible, with probability 1 - n^-ell.
struct Gap {
  double absolute;  ///< No allowed seeds gain more than this beyond ours.
  double relative;  ///< Our gain is at least 1 - this of the optimum.
  bool reached;     ///< Whether either gap that was asked for is proved.
};

/// The seeds, and what is known about them. Amounts are in nodes, or in value where there are values.
struct Selection {
  std::vector<std::string> seeds;  ///< Labels, in the order picked.
  /// What each seed adds to those before it, on samples that did not pick them unless `samples` was set.
  std::vector<double> gains;
  double spread = 0;                       ///< All that is expected to be ours; 0 when blocking.
  std::uint64_t samples = 0;               ///< Those that picked the seeds; for a baseline, `gain_samples`.
  std::optional<Bounds> bounds;            ///< Tcim on the paper's question, without `samples`.
  std::optional<Certificate> certificate;  ///< Opim, and a run that stops by its gap.
  /// If simulations gave the gains: how many were estimated to pick.
  std::optional<std::uint64_t> evaluations;
  Effort effort;  ///< Time and memory.
  /// How many of the first seeds were picked ahead. They win most large samples, so searches end at them.
  std::uint64_t sentinels = 0;
  /// An old checkpoint gave samples, so the guarantee assumes a rival not picked with this `seed`.
  bool assumes_unrelated_rival = false;
  /// The bounds contradicted each other, so nothing is proved; a certificate then claims a ratio of 0.
  bool bounds_conflict = false;
  double gain = 0;                    ///< What the seeds add to the objective: the sum of the gains.
  double rival_spread_before = 0;     ///< When blocking: the rival's spread without these seeds.
  double rival_spread = 0;            ///< When blocking: with them.
  std::vector<double> costs = {};     ///< With a budget: each seed's.
  double cost = 0;                    ///< Their sum.
  std::optional<Gap> gap = {};        ///< Tcim, without `samples`.
  double seed_value = 0;              ///< What the new seeds are worth themselves.
  double gain_standard_error = 0;     ///< The standard error of `gain`.
  std::uint64_t gain_samples = 0;     ///< The samples, or the simulations, behind the gains and spreads.
  bool gains_are_simulated = false;   ///< Whether those are simulations.
  std::vector<Share> groups = {};     ///< With `groups`, in the order of their names.
  std::vector<Share> scenarios = {};  ///< In the order given. The amounts above are those of the first.
  std::optional<Worst> worst = {};    ///< Of the scenarios, or else of the groups.
  std::optional<Unconstrained> unconstrained = {};  ///< With `min_share`.

  /// As the program prints it, given what `select` was given. Any rank may ask alone.
  TCIM_API Report report(const Graph& graph, const SelectOptions& options) const;
};

/// Picks seeds against a rival. Every rank gets the same seeds, on any number of ranks.
TCIM_API Selection select(const Graph& graph, const SelectOptions& options = {});

}  // namespace tcim
