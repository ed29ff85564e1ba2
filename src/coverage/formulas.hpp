// The formulas behind both guarantees, apart from the work, so that tests can hold each to its value.
#pragma once

#include "problem/constraint.hpp"

namespace tcim {

inline constexpr double kGreedyRatio = 0.6321205588285577;  // 1 - 1/e

// k seeds among n nodes are to reach 1 - 1/e - epsilon of the optimum, with probability 1 - n^-ell.
struct Guarantee {
  NodeId n;
  NodeId k;
  double epsilon;
  double ell;
};

using portable::kLn2;

inline double square(double x) { return x * x; }

// A formula's number of samples, rounded up. Fails if scores could not hold that many.
inline std::uint64_t sample_count(double exact) {
  if (!(exact <= kMostSamples)) {
    fail(
        "this job needs {:.3g} samples, and tcim can sum {:.3g} at most; use a larger <<epsilon>> or a "
        "smaller <<ell>>",
        exact, static_cast<double>(kMostSamples));
  }
  return std::max<std::uint64_t>(1, static_cast<std::uint64_t>(std::ceil(exact)));
}

// Lin and Lui's. Spreads and bounds are in nodes.
class TcimFormulas {
 public:
  explicit TcimFormulas(const Guarantee& guarantee)
      : guarantee_(guarantee),
        n_(guarantee.n),
        ln_n_(portable::log(std::max(n_, 2.0))),  // A single node is sized as two: 1 / ln 1 has no value.
        ell_(guarantee.ell + portable::log(3) / ln_n_) {}

  // EstimateLB: its rounds count from 1. The first whose mean alpha is high enough gives the bound.
  // log2(n) - 1, rounded down.
  int estimate_rounds() const { return static_cast<int>(std::bit_width(guarantee_.n)) - 2; }

  std::uint64_t estimate_samples(int round) const {
    return sample_count(std::ldexp(6 * ell_ * ln_n_ + 6 * portable::log(ln_n_ / kLn2), round));
  }

  std::optional<double> estimated_bound(int round, double mean_alpha) const {
    return mean_alpha > std::ldexp(1, -round) ? std::optional(n_ * mean_alpha / 2) : std::nullopt;
  }

  // RefineLB
  std::uint64_t refine_samples(double estimated_bound) const {
    const double lambda = (2 + refine_epsilon()) * ell_ * n_ * ln_n_ / square(refine_epsilon());
    return sample_count(lambda / estimated_bound);
  }

  double refined_bound(double estimated_bound, double spread) const {
    return std::max(spread / (1 + refine_epsilon()), estimated_bound);
  }

  // NodeSelection: theta, and the least spread that the greedy can find on that many samples if all is well.
  std::uint64_t final_samples(double bound) const {
    const double ln_choices = portable::log_choose(guarantee_.n, guarantee_.k);
    const double lambda =
        (8 + 2 * guarantee_.epsilon) * n_ * (ell_ * ln_n_ + ln_choices + kLn2) / square(guarantee_.epsilon);
    return sample_count(lambda / bound);
  }

  // Theta keeps every set's score within epsilon / 2 of the optimum from its spread, the best set's too.
  double least_spread(double bound) const { return kGreedyRatio * (1 - guarantee_.epsilon / 2) * bound; }

 private:
  double refine_epsilon() const {
    return 5 * portable::pow(ell_ * guarantee_.epsilon * guarantee_.epsilon / (ell_ + guarantee_.k), 1.0 / 3);
  }

  Guarantee guarantee_;
  double n_;
  double ln_n_;
  double ell_;  // the paper's l', which leaves each step a third of the chance to fail
};

// Bounds on an expected score, in samples, from the score that a pool showed. Each fails with probability
// e^-a.
inline double least_expected_score(double score, double a) {
  if (score == 0) return 0;  // The formula gives that but for rounding.
  return std::max(0.0, square(std::sqrt(score + 2 * a / 9) - std::sqrt(a / 2)) - a / 18);
}

inline double most_expected_score(double score, double a) {
  return square(std::sqrt(score + a / 2) + std::sqrt(a / 2));
}

// The OPIM-C rule of Tang, Tang, Xiao and Yuan. Scores and bounds are in samples.
class OpimFormulas {
 public:
  // Only the paper's question has a known lower bound on its optimum, and so a last round that is surely
  // enough.
  OpimFormulas(const Guarantee& guarantee, std::optional<std::uint64_t> most_samples,
               bool has_last_round = true)
      : ln_inverse_delta_(guarantee.ell * portable::log(guarantee.n)), has_last_round_(has_last_round) {
    const double ln_six_over_delta = portable::log(6) + ln_inverse_delta_;
    const double x =
        kGreedyRatio * std::sqrt(ln_six_over_delta) +
        std::sqrt(kGreedyRatio * (portable::log_choose(guarantee.n, guarantee.k) + ln_six_over_delta));
    const double first = 2 * square(x);
    const double enough =
        has_last_round ? first * guarantee.n / (guarantee.k * square(guarantee.epsilon)) : kMostSamples;
    enough_samples_ = sample_count(std::min<double>(enough, kMostSamples));
    const std::uint64_t most = most_samples.value_or(enough_samples_);
    // A lower `most_samples` does not change the bounds, so that it can repeat a run that was cut short.
    for (std::uint64_t size = sample_count(first); size < std::max(most, enough_samples_); size *= 2)
      ++rounds_;
    pool_sizes_.push_back(std::min(sample_count(first), most));
    while (pool_sizes_.back() < most) pool_sizes_.push_back(std::min(2 * pool_sizes_.back(), most));
  }

  // Of each pool, round by round.
  const std::vector<std::uint64_t>& pool_sizes() const { return pool_sizes_; }

  // The size of the last pool, were there no `most_samples`.
  std::uint64_t enough_samples() const { return enough_samples_; }

  // Bounds on an expected score: from what a pool showed, and from a bound on what it could show.
  // Rounds count from 1.
  double lower(double score, int round = 1) const { return least_expected_score(score, a_of(round)); }
  double upper(double bound, int round = 1) const { return most_expected_score(bound, a_of(round)); }

  // ln(1 / the chance that one bound of the round may fail)
  // With no last round, the chances are shared out as 1 / (i (i + 1)), which sum to 1.
  double a_of(int round) const {
    const double parts = has_last_round_ ? rounds_ : round * (round + 1.0);
    return portable::log(3 * parts) + ln_inverse_delta_;
  }

 private:
  std::vector<std::uint64_t> pool_sizes_;
  std::uint64_t enough_samples_;
  int rounds_ = 1;
  double ln_inverse_delta_;
  bool has_last_round_;
};

}  // namespace tcim
