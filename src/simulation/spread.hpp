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
  std::span<const NodeId> removed = {};  // In rising order. They are removed as the new seeds are added.
};

// An evaluation that has a precision doubles its runs until it reaches that.
inline constexpr double kUsualPrecision = 0.001;
inline constexpr std::uint64_t kFirstRunsToPrecision = 2000;
inline constexpr std::uint64_t kMostRunsToPrecision = 50000;

// The runs to have after the next step.
inline std::uint64_t next_runs(const Method& method, std::uint64_t so_far) {
  return method.precision ? std::min(method.runs, std::max(kFirstRunsToPrecision, 2 * so_far)) : method.runs;
}

// The precision is that of the gain, or where no new seed or removal `changes` anything, that of both sides'
// spread. An amount of 0 may be one that is rare, unless its error is 0 too.
inline bool is_precise(const Problem& problem, bool changes, const Evaluation& found) {
  const auto holds = [&](double amount, double error) {
    return error <= problem.method.precision.value_or(0) * std::abs(amount);
  };
  if (changes) return holds(found.gain, found.gain_standard_error);
  return holds(found.spread, found.standard_error) && holds(found.rival_spread, found.rival_standard_error);
}

// The `seeds` are distinct, and neither the rival's nor own ones.
Evaluation simulate_spread(const Problem& problem, std::span<const NodeId> seeds,
                           const Details& details = {});

// Whether the model has a forward rule, and each machine has the out-edges and the memory for it.
bool can_simulate(const Problem& problem);

// Fills in the gains and spreads of the answer's seeds from the `asked_runs`, or from as many as are quickly
// done. It runs as many again if that makes the gain precise.
void simulate_gains(const Problem& problem, std::optional<std::uint64_t> asked_runs, Answer& answer);

}  // namespace tcim
