// How seeds do for each group, or in each scenario. Later releases may add fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace tcim {

/// How seeds do for one group or in one scenario, on samples that did not pick them.
struct Share {
  std::string name;  ///< That of the group or the scenario.
  /// The part of a group's value that ends up ours, or when blocking that the rival does not get. In a
  /// scenario, `gain` / `best`.
  double share = 0;
  double standard_error = 0;  ///< The standard error of `share`.
  std::uint64_t size = 0;     ///< A group's nodes.
  double gain = 0;            ///< What the seeds add there.
  double best = 0;            ///< In a scenario: the gain of the seeds that a gap of 0.02 picks for it alone.
  /// If the worst share was raised: that of the seeds which ignore the groups, or suit the first scenario
  /// alone.
  std::optional<double> ordinary_share = {};
};

/// The lowest share. The bounds hold together with probability 1 - n^-ell.
struct Worst {
  std::string name;                  ///< The group or the scenario.
  double share = 0;                  ///< Its share.
  double lower = 0;                  ///< Every share is at least this.
  std::optional<double> upper = {};  ///< With `min_share`: no allowed seeds give every group more.
  /// With a number for `min_share`: whether every share is above it, or within two standard errors.
  std::optional<bool> reached = {};
};

/// The seeds that ignore the groups, which show the price of a least share.
struct Unconstrained {
  double gain = 0;         ///< What they add to the objective.
  double worst_share = 0;  ///< The lowest share that they give a group.
};

}  // namespace tcim
