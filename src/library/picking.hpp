// Picking seeds by any algorithm, which `select` and `compare` share. The options have been checked.
#pragma once

#include <cmath>

#include "selection/constraint.hpp"
#include "tcim/select.hpp"

namespace tcim {

// Refuses a question that leaves no node to pick.
Constraint constraint_of(const Call& call, const Question& question, const SelectOptions& options);

// The question and the constraint stand in for their part of the options.
Selection pick_seeds(const Call& call, const GraphData& graph, const Question& question,
                     const Constraint& constraint, const SelectOptions& options, bool measures_gains = true);

// False if no seeds can gain anything, so that no sample is needed.
bool can_gain(const Call& call, const GraphData& graph, const Question& question);

// Sets the costs of a result that has the seeds' labels. That of a seed with no price is NaN.
template <class Result>
void add_costs(const Question& question, const Labels& labels, double budget, Result& result) {
  result.costs.clear();
  result.cost = 0;
  for (const std::string& seed : result.seeds) {
    const double cost = question.cost_of(labels.find(seed).value());
    result.cost += result.costs.emplace_back(cost > 0 ? cost : NAN);
  }
  // Rounding may lift the sum a hair above the budget.
  if (result.cost <= Constraint::capacity_of(budget)) result.cost = std::min(result.cost, budget);
}

}  // namespace tcim
