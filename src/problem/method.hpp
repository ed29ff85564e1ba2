// How a question is answered. The fields are the options of the same names, and they have been checked.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "base/text.hpp"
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
  bool measures_gains = true;  // It is false if the caller wants only the seeds and the proof.

  // Whether a run samples until it has proved a gap. The default does so beyond the paper's question, where
  // TCIM's bounds on the optimum do not hold.
  bool stops_by_gap(bool is_the_papers) const {
    return algorithm == Algorithm::Tcim && !samples && (gap || absolute_gap || !is_the_papers);
  }
};

}  // namespace tcim
