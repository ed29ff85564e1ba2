#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tcim/graph.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

/// How seeds are picked.
enum class Algorithm {
  Tcim,            ///< Lin and Lui's algorithm, with its worst-case number of samples.
  Opim,            ///< Stops as soon as it can certify its seeds.
  GreedyMc,        ///< Baseline: the greedy on forward simulations.
  Celf,            ///< Baseline: the same, with lazy re-evaluation.
  CelfPlusPlus,    ///< Baseline: CELF with one step of look-ahead.
  SingleDiscount,  ///< Heuristic: the most out-edges to nodes that are not seeds.
  Degree,          ///< Heuristic: the most out-edges.
  PageRank,        ///< Heuristic: PageRank on the reversed graph.
  Proximity,       ///< Heuristic: the likeliest to hear from the rival's seeds directly.
  Random,          ///< Heuristic: by a hash of the label and `seed`.
};

/// What to select. Each field is the command-line option of the same name.
struct SelectOptions {
  std::vector<std::string> rival;                                  ///< The labels of the rival's seeds.
  std::uint64_t k = 50;                                            ///< How many seeds to pick.
  std::shared_ptr<const TieRule> model = built_in_model("coicm");  ///< The rule for ties.
  Algorithm algorithm = Algorithm::Tcim;                           ///< How to pick.
  double epsilon = 0.1;                      ///< The seeds reach 1 - 1/e - epsilon of the optimum...
  double ell = 1;                            ///< ...with probability 1 - n^-ell.
  std::uint64_t seed = 1;                    ///< The random seed.
  std::optional<std::uint64_t> samples;      ///< Tcim: exactly this many samples, and no guarantee.
  std::optional<double> certify;             ///< Opim: stop at this ratio, in place of 1 - 1/e - epsilon.
  std::optional<std::uint64_t> max_samples;  ///< The most samples in each of the two pools of a proof.
  std::uint64_t runs = 10000;  ///< Baselines: simulations for each estimate. Heuristics: samples to win.
  std::optional<std::uint64_t> memory;  ///< The most bytes that one machine may use.
  std::filesystem::path checkpoint;     ///< Tcim and Opim: a folder to save in and resume from.
  double checkpoint_every = 300;        ///< Seconds between saves.

  Objective objective = Objective::Spread;  ///< What the seeds are for.
  std::vector<std::string> own = {};        ///< Seeds that we have already; they are not among the k.
  std::optional<std::vector<std::string>> candidates = {};  ///< The only nodes that may be picked.
  std::vector<std::string> exclude = {};                    ///< Nodes that may not.
  std::optional<NodeTable> values = {};  ///< What nodes are worth; 0 for one that is not listed.
  std::optional<NodeTable> costs = {};   ///< Each seed's price; a node that is not listed cannot be picked.
  std::optional<double> budget = {};     ///< With `costs`: the most to spend, in place of `k`.
  std::optional<double> deadline = {};   ///< Only what adopts by this time counts.
  double head_start = 0;                 ///< When our seeds start; the rival's start at 0.
  Diffusion diffusion = Diffusion::Cascade;  ///< How a node is won over.

  std::optional<double> gap = {};  ///< Sample until the seeds are proved to be within this share of the best.
  std::optional<double> absolute_gap = {};  ///< Also stop once no seeds can gain this much more than ours.
  /// Seconds after which a call with a `checkpoint` saves and throws `Stopped`. Without one, a run that stops
  /// by its gap returns what it has proved.
  std::optional<double> time_limit = {};
  std::optional<std::uint64_t> threads = {};  ///< For each rank; by default its share of the cores.
  /// Suspected seeds of the rival, beside `rival`: each is one with its chance, and none may be ours.
  std::optional<NodeTable> rival_chances = {};

  /// Refuses now what `select` would refuse on any graph, so that a large one need not be read first. Makes
  /// the checkpoint's folder.
  TCIM_API void check(const Context& context = {}) const;
};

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
  double gain = 0;                   ///< What the seeds add to the objective: the sum of the gains.
  double rival_spread_before = 0;    ///< When blocking: the rival's spread without these seeds.
  double rival_spread = 0;           ///< When blocking: with them.
  std::vector<double> costs = {};    ///< With a budget: each seed's.
  double cost = 0;                   ///< Their sum.
  std::optional<Gap> gap = {};       ///< Tcim, without `samples`.
  double seed_value = 0;             ///< What the new seeds are worth themselves.
  double gain_standard_error = 0;    ///< The standard error of `gain`.
  std::uint64_t gain_samples = 0;    ///< The samples, or the simulations, behind the gains and spreads.
  bool gains_are_simulated = false;  ///< Whether those are simulations.

  /// As the program prints it, given what `select` was given. Any rank may ask alone.
  TCIM_API Report report(const Graph& graph, const SelectOptions& options) const;
};

/// Picks seeds against a rival. Every rank gets the same seeds, on any number of ranks.
TCIM_API Selection select(const Graph& graph, const SelectOptions& options = {});

}  // namespace tcim
