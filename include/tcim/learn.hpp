#pragma once

#include "tcim/graph.hpp"

namespace tcim {

/// What to learn from. Each field is the command-line option of the same name.
struct LearnOptions {
  std::filesystem::path log;                  ///< Rank 0's table of adoptions: an item, a user and a time.
  std::filesystem::path out = {};             ///< Where to write the graph, if anywhere: .h5, or else CSV.
  std::vector<std::string> log_columns = {};  ///< Item, user and time, by name or number from 1.
  std::string window = {};                    ///< The longest time from a cause to an adoption, as in "36h".
  std::optional<double> strength = {};        ///< Of the prior; by default the best on held-out items.
  std::uint64_t seed = 1;                     ///< It cuts the items into fifths.
  std::optional<std::uint64_t> memory = {};   ///< The most bytes that one machine may use.
  std::optional<std::uint64_t> threads = {};  ///< For each rank; by default its share of the cores.

  /// Refuses now what `learn` would refuse on any graph.
  TCIM_API void check(const Context& context = {}) const;
};

/// What a log held.
struct LogSummary {
  std::uint64_t items = 0;          ///< Those that a node of the graph adopted.
  std::uint64_t adoptions = 0;      ///< A user's first of each item.
  std::uint64_t unknown_users = 0;  ///< They are not in the graph, and were left out.
  double unexposed_share = 0;       ///< Of the adoptions: those that no in-neighbour can have caused.
};

/// An edge u -> v has the mean 1 - exp(-exp(intercept + in_degree ln indegree(v) + out_degree ln
/// outdegree(u))).
struct Prior {
  double intercept = 0;   ///< See above.
  double in_degree = 0;   ///< See above.
  double out_degree = 0;  ///< See above.
  double strength = 0;    ///< The prior weighs as much as this many successes.
};

/// About a tenth of the exposures, by their predicted chance.
struct Decile {
  double predicted = 0;         ///< Their mean chance of adopting.
  double observed = 0;          ///< The share that did.
  std::uint64_t exposures = 0;  ///< How many there are.
};

/// How well one model predicts items that it was not fitted to.
struct HeldOutScore {
  std::string name;                      ///< learned, prior, constant, weighted-cascade or no-graph.
  double log_likelihood = 0;             ///< The mean over the exposures.
  double auc = 0;                        ///< NaN if all exposures ended alike.
  std::vector<Decile> calibration = {};  ///< From the least likely up.
};

/// Probabilities that were fitted to a log. Later releases may add fields.
struct Learning {
  Graph graph;                              ///< The same edges, with those probabilities.
  LogSummary log = {};                      ///< What was read.
  double outside_rate = 0;                  ///< A user's chance to adopt an item for other reasons.
  Prior prior = {};                         ///< What an edge with few trials is drawn towards.
  std::vector<HeldOutScore> held_out = {};  ///< It is empty with under 20 items.
  Effort effort = {};                       ///< Time and memory.
  double read_seconds = 0;                  ///< Time reading the log.
  double count_seconds = 0;                 ///< Time counting the trials.

  /// As the program prints it, given what `learn` was given. Any rank may ask alone.
  TCIM_API Report report(const Graph& given, const LearnOptions& options) const;
};

/// Fits each edge's probability to a log. The result is the same on any number of threads and ranks.
TCIM_API Learning learn(const Graph& graph, const LearnOptions& options);

}  // namespace tcim
