// The checks of options that need no graph.
#pragma once

#include "tcim/compare.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/sample.hpp"
#include "tcim/select.hpp"

namespace tcim {

// Each refuses values out of range, and options that do not go together.
void check_values(const SelectOptions& options);
void check_values(const EvaluateOptions& options);
void check_values(const CompareOptions& options);
void check_values(const SampleOptions& options);

template <class Options>
bool has_rival(const Options& options) {
  return !options.rival.empty() || options.rival_chances;
}

// Refuses an objective that needs a rival where there is none.
void check_rival(Objective objective, bool has_rival);

}  // namespace tcim
