// The options of each command. They share the fields of the question.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <memory>
#include <optional>

#include "tcim/context.hpp"
#include "tcim/question.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

class Graph;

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

/// What draws the samples. The result is the same on either.
enum class Device {
  Auto,  ///< A GPU, if there is one and the job is long enough to repay its start.
  Cpu,   ///< The processor.
  Gpu,   ///< A GPU, or else the call is refused.
};

/// One guess at what is not known. What it leaves unset comes from the other options.
struct Scenario {
  std::string name = {};         ///< By default, it says what is set.
  std::string probability = {};  ///< A number, "weighted-cascade", or the rule by which the graph was read.
  std::optional<std::vector<std::string>> rival = {};  ///< The labels of the rival's seeds.
  std::optional<NodeTable> rival_chances = {};  ///< Its suspects. Either of the two replaces both options.
  std::shared_ptr<const TieRule> model = {};    ///< The rule for ties.
  std::optional<Diffusion> diffusion = {};      ///< How a node is won over.
  std::optional<double> head_start = {};        ///< When our seeds start.
};

/// The `min_share` that asks for the largest one that can be reached.
inline constexpr double kLargestShare = std::numeric_limits<double>::infinity();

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
  Device device = Device::Cpu;            ///< What draws the samples.
  std::optional<NodeGroups> groups = {};  ///< For `Selection::groups`.
  /// With `groups`: the most gain among seeds that give every group this share; or `kLargestShare`.
  std::optional<double> min_share = {};
  std::vector<Scenario> scenarios = {};  ///< If there are any, the seeds raise the worst share among them.

  /// Refuses now what `select` would refuse on any graph, so that a large one need not be read first. Makes
  /// the checkpoint's folder.
  TCIM_API void check(const Context& context = {}) const;
};

/// What to simulate. Each field is the command-line option of the same name.
struct EvaluateOptions {
  std::vector<std::string> seeds;                                  ///< The labels of our seeds.
  std::vector<std::string> rival;                                  ///< The labels of the rival's seeds.
  std::shared_ptr<const TieRule> model = built_in_model("coicm");  ///< One of the built-in models.
  std::optional<std::uint64_t> runs = {};     ///< Exactly this many simulations, in place of `precision`.
  std::uint64_t seed = 1;                     ///< The random seed.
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
  /// Simulate until the gain's standard error is this share of it, or 50,000 times. By default 0.001, but
  /// `adoption` takes all those runs.
  std::optional<double> precision = {};
  /// Nodes that neither adopt nor pass anything on. The gain is that of the seeds and the removal together.
  std::vector<std::string> remove = {};
  std::vector<Scenario> scenarios = {};  ///< For `Evaluation::scenarios`.

  /// Refuses now what `evaluate` would refuse on any graph.
  TCIM_API void check() const;

  /// Sets `seeds` by `Graph::read_seeds`. The JSON of a `select` also sets each part of the question that is
  /// still at its default.
  TCIM_API void read_seeds(const Graph& graph, const std::filesystem::path& file);
};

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

  Device device = Device::Cpu;            ///< What draws the samples.
  std::optional<NodeGroups> groups = {};  ///< For `ContenderScore::groups`.
  std::vector<Scenario> scenarios =
      {};  ///< For `ContenderScore::scenarios`. `Tcim` then raises the worst share.

  /// Refuses now what `compare` would refuse on any graph.
  TCIM_API void check() const;
};

/// Which samples to draw.
struct SampleOptions {
  std::uint64_t n = 0;                        ///< How many.
  std::uint64_t seed = 1;                     ///< The random seed.
  std::optional<std::uint64_t> memory = {};   ///< The most bytes that one machine may use.
  std::optional<std::uint64_t> threads = {};  ///< For each rank; by default its share of the cores.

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

  Device device = Device::Cpu;  ///< What draws the samples.
};

}  // namespace tcim
