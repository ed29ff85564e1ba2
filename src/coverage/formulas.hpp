// The formulas behind both guarantees, apart from the work, so that tests can hold each to its value.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "graph/labels.hpp"

namespace tcim {

inline constexpr double kGreedyRatio = 0.6321205588285577;  // 1 - 1/e

// k seeds among n nodes are to reach 1 - 1/e - epsilon of the optimum, with probability 1 - n^-ell.
struct Guarantee {
  NodeId n;
  NodeId k;
  double epsilon;
  double ell;
};

// A formula's number of samples, rounded up. Fails if scores could not hold that many.
std::uint64_t sample_count(double exact);

// Lin and Lui's. Spreads and bounds are in nodes.
class TcimFormulas {
 public:
  explicit TcimFormulas(const Guarantee& guarantee);

  // EstimateLB: its rounds count from 1. The first whose mean alpha is high enough gives the bound.
  int estimate_rounds() const;
  std::uint64_t estimate_samples(int round) const;
  std::optional<double> estimated_bound(int round, double mean_alpha) const;

  // RefineLB
  std::uint64_t refine_samples(double estimated_bound) const;
  double refined_bound(double estimated_bound, double spread) const;

  // NodeSelection: theta, and the least spread that the greedy can find on that many samples if all is well.
  std::uint64_t final_samples(double bound) const;
  double least_spread(double bound) const;

 private:
  double refine_epsilon() const;

  Guarantee guarantee_;
  double n_;
  double ln_n_;
  double ell_;  // the paper's l', which leaves each step a third of the chance to fail
};

// Bounds on an expected score, in samples, from the score that a pool showed. Each fails with probability
// e^-a.
double least_expected_score(double score, double a);
double most_expected_score(double score, double a);

// The OPIM-C rule of Tang, Tang, Xiao and Yuan. Scores and bounds are in samples.
class OpimFormulas {
 public:
  // Only the paper's question has a known lower bound on its optimum, and so a last round that is surely
  // enough.
  OpimFormulas(const Guarantee& guarantee, std::optional<std::uint64_t> most_samples,
               bool has_last_round = true);

  // Of each pool, round by round.
  const std::vector<std::uint64_t>& pool_sizes() const { return pool_sizes_; }

  // The size of the last pool, were there no `most_samples`.
  std::uint64_t enough_samples() const { return enough_samples_; }

  // Bounds on an expected score: from what a pool showed, and from a bound on what it could show.
  // Rounds count from 1.
  double lower(double score, int round = 1) const { return least_expected_score(score, a_of(round)); }
  double upper(double bound, int round = 1) const { return most_expected_score(bound, a_of(round)); }

  // ln(1 / the chance that one bound of the round may fail)
  double a_of(int round) const;

 private:
  std::vector<std::uint64_t> pool_sizes_;
  std::uint64_t enough_samples_;
  int rounds_ = 1;
  double ln_inverse_delta_;
  bool has_last_round_;
};

}  // namespace tcim
