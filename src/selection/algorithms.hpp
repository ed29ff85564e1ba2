// The two ways of picking seeds from samples. The options have been checked.
#pragma once

#include "selection/sentinels.hpp"
#include "tcim/select.hpp"

namespace tcim {

// Whether a run samples until it has proved a gap. The default does so beyond the paper's question, where
// TCIM's bounds on the optimum do not hold.
inline bool stops_by_gap(const SelectOptions& options, bool is_the_papers) {
  return options.algorithm == Algorithm::Tcim && !options.samples &&
         (options.gap || options.absolute_gap || !is_the_papers);
}

// By the algorithm that the options name, with their checkpoint if any.
Selection select_by_sampling(const Problem& problem, const SelectOptions& options);

// Lin and Lui's TCIM.
Selection select_by_tcim(const Problem& problem, SampleSupply& supply, const SelectOptions& options);

// Samples in rounds of growing size, until a stopping rule is satisfied.
Selection select_in_rounds(const Problem& problem, SampleSupply& supply, const SelectOptions& options);

// For a question that allows all its candidates at once.
Selection take_all_candidates(const Problem& problem, SampleSupply& supply, const SelectOptions& options);

}  // namespace tcim
