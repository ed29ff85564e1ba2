// All that a command is asked, and how it is to be answered.
#pragma once

#include <fmt/ranges.h>

#include "problem/constraint.hpp"
#include "tcim/options.hpp"

namespace tcim {

// In the order of Algorithm.
inline constexpr std::array<std::string_view, 10> kAlgorithmNames{
    "tcim",   "opim",     "greedy-mc", "celf",  "celf++", "single-discount",
    "degree", "pagerank", "proximity", "random"};

inline std::string_view name_of(Algorithm algorithm) {
  return kAlgorithmNames.at(static_cast<std::size_t>(algorithm));
}

// Refuses a name that is no algorithm's.
inline Algorithm algorithm_named(const std::string& name) {
  std::string plain = lower_case(name);
  std::erase(plain, ' ');
  const auto* const found = std::ranges::find(kAlgorithmNames, plain);
  if (found == kAlgorithmNames.end())
    refuse("'{}', in <<algorithms>>, is not an algorithm; give any of {}", name,
           fmt::join(kAlgorithmNames, ", "));
  return static_cast<Algorithm>(found - kAlgorithmNames.begin());
}

inline std::string name_of(const Contender& contender) {
  return contender.name.empty() && contender.algorithm ? std::string(name_of(*contender.algorithm))
                                                       : contender.name;
}

inline bool picks_by_simulation(Algorithm algorithm) {
  return algorithm == Algorithm::GreedyMc || algorithm == Algorithm::Celf ||
         algorithm == Algorithm::CelfPlusPlus;
}

// These and the heuristics give no guarantee.
inline bool is_baseline(Algorithm algorithm) {
  return algorithm != Algorithm::Tcim && algorithm != Algorithm::Opim;
}

class DeviceUse;

// How a question is answered. The fields are the options of the same names, and they have been checked.
struct Method {
  Algorithm algorithm = Algorithm::Tcim;
  std::uint64_t seed = 0;
  std::uint64_t runs = 0;
  double epsilon = 0;
  double ell = 0;
  std::optional<double> gap = {};
  std::optional<double> absolute_gap = {};
  std::optional<double> certify = {};
  std::optional<std::uint64_t> samples = {};
  std::optional<std::uint64_t> max_samples = {};
  std::optional<double> time_limit = {};
  std::filesystem::path checkpoint = {};
  double checkpoint_every = 0;
  std::optional<double> precision = {};  // If it is set, an evaluation may end before its `runs`.
  DeviceUse* device = nullptr;           // Without one, only the processor draws.
  bool measures_gains = true;            // It is false if the caller wants only the seeds and the proof.

  // Whether the time limit ends the run with an answer. With a checkpoint, it saves and stops instead.
  bool may_time_out() const { return time_limit && checkpoint.empty(); }

  // Whether a run samples until it has proved a gap. The default does so beyond the paper's question, where
  // TCIM's bounds on the optimum do not hold.
  bool stops_by_gap(bool is_the_papers) const {
    return algorithm == Algorithm::Tcim && !samples && (gap || absolute_gap || !is_the_papers);
  }
};

// All that a command is asked, by node ids. Nothing below api/ sees the public options.
struct Problem {
  const Call& call;
  GraphData graph;
  const Question& question;
  Method method = {};
  Constraint constraint = Constraint::cardinality(question, 1);  // At least one seed fits.
  MemoryBudget memory{call};
  bool rule_is_shared = question.tie_detail == TieDetail::None || question.rule.is_thread_safe();

  // The other question must allow the same seeds, if any are to be picked.
  Problem asking(const Question& other) const { return {call, graph, other, method, constraint, memory}; }
  // With the tables that the diffusion needs for sampling. All ranks make and destroy it together.
  Problem for_sampling() const {
    return {call, question.diffusion.prepare_for_sampling(call, graph), question, method, constraint, memory};
  }

  std::uint64_t key_of(Stream stream) const { return question.key_of(stream, method.seed); }
  // The absolute gap that is asked for, or by default about a tenth of a node.
  double absolute_gap() const {
    return method.absolute_gap.value_or(question.open_value() /
                                        (10.0 * std::max<NodeId>(graph.nodes(), 1000)));
  }
  NodeId k() const { return constraint.seed_count(); }

  // The threads that may score samples. A caller's tie rule may not be ready for several.
  unsigned scoring_threads() const { return rule_is_shared ? thread_count() : 1; }

  // The threads that may draw samples. Each has scratch space for a batch, and
  // together they may take a quarter of the spare memory. All ranks call it together.
  unsigned sampling_threads() const {
    const double scratch_bytes = (graph.partitioning ? 24 : 4) * 0x1p20;
    return memory.threads_that_fit(4 * scratch_bytes);
  }

  // The spread that a score, in samples, on a pool of this size stands for.
  double spread_of(double score, std::uint64_t samples) const {
    return score * question.total_value() / static_cast<double>(samples);
  }
};

}  // namespace tcim
