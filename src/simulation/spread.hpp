// Both sides' spread, with standard errors.
#pragma once

#include "problem/answer.hpp"
#include "problem/problem.hpp"

namespace tcim {

// What an evaluation is to find beyond the totals.
struct Details {
  bool adoption = false;  // The nodes come in their order, and have no labels yet.
  bool timeline = false;
  const Grouping* grouping = nullptr;
};

// The `seeds` are distinct, and neither the rival's nor own ones.
Evaluation simulate_spread(const Problem& problem, std::span<const NodeId> seeds,
                           const Details& details = {});

// Whether the model has a forward rule, and each machine has the out-edges and the memory for it.
bool can_simulate(const Problem& problem);

// Fills in the gains and spreads of the answer's seeds from the `asked_runs`, or from as many as are quickly
// done. It runs as many again if that makes the gain precise.
void simulate_gains(const Problem& problem, std::optional<std::uint64_t> asked_runs, Answer& answer);

}  // namespace tcim
