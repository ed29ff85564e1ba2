// Turns the relaxation's bound on a pool into a bound on the true gap.
//
// Let S be our seeds and T the optimal ones. On each of the θ checking samples, let s be the score of S and
// f(T) that of T, both net of own seeds. Good seed sets win mostly the same samples, so X = f(T) - s varies
// far less than either score. Choose η in (0, 1/2] from the picking pool. The X are independent with one mean
// μ, so ∏(1 - ηX) / (1 - ημ)^θ has the mean 1. By Markov's inequality, with probability 1 - e^-a,
//
//   θμ ≤ a/η + Σ -ln(1 - ηX)/η ≤ a/η + Σ (w f(T) - ln(1 + ηs)/η),   w = ln((1 + ηs) / (1 - η(1 - s)))/η.
//
// The second step replaces a convex function of f(T) by its chord. T is unknown, so the Relaxation bounds Σ w
// f(T) over all allowed sets. By submodularity, f(T) is at most the sum of what the nodes of T score alone.
// It is also at most 1, and at most s plus the sum of what those nodes add to S. A node that few samples hold
// is priced by that count. A sample that a sentinel won was cut short, so it adds 0 to the sum, as if T had
// won it too. So does, to save time, a long sample that holds three of our seeds.
//
// Call the resulting bound R, and let L and U be OPIM-C's lower and upper bounds on the gain of S. The
// absolute gap is R, the relative gap is R / (L + R), and the certificate is L and U + R. Round i takes a =
// ln(3 i (i + 1) n^ℓ), so the three bounds of all rounds hold together with probability 1 - n^-ℓ. The
// checking pool may end the run, but never chooses a pool's size, a sentinel or a seed.
#pragma once

#include "coverage/formulas.hpp"
#include "coverage/gap/relaxation.hpp"
#include "coverage/greedy/greedy.hpp"
#include "tcim/select.hpp"

namespace tcim {

inline constexpr std::size_t kUsualPasses = 30;

// The greedy's seeds, and the pool that picked them.
struct PickedSeeds {
  const GreedyResult& picked;
  std::size_t sentinels;
  std::uint64_t samples;
};

// All are in nodes, or in value.
struct GapBounds {
  double lower;   // Our gain is at least this.
  double upper;   // The optimum is at most this.
  double excess;  // The optimum is at most this much above our gain.

  double relative() const { return excess / (lower + excess); }
};

// The gain times weight of the seed that about fills the capacity. Under a budget the very last ones are only
// what still fitted, and a sentinel's gain says nothing of the others.
inline double last_rate(const Constraint& constraint, const PickedSeeds& seeds) {
  constexpr double kFilled = 0.99;
  std::vector<std::pair<double, double>> rates;
  double left = kFilled * constraint.capacity();
  for (std::size_t i = 0; i < seeds.picked.seeds.size(); ++i) {
    const NodeId node = seeds.picked.seeds[i];
    if (i < seeds.sentinels) left -= constraint.size_of(node);
    if (i >= seeds.sentinels)
      rates.emplace_back(in_samples(seeds.picked.gains[i]) * constraint.weight_of(node),
                         constraint.size_of(node));
  }
  std::ranges::sort(rates, std::greater());
  for (const auto& [rate, size] : rates) {
    if ((left -= size) <= 0) return rate;
  }
  return 0;
}

// All of it comes from the picking pool, scaled to a pool of so many `samples`.
inline ReferenceSeeds reference_for(const Problem& problem, const PickedSeeds& seeds, std::uint64_t samples,
                                    double a) {
  constexpr double kNegligibleShare = 0.1;
  const double scale = static_cast<double>(samples) / static_cast<double>(seeds.samples);
  // The samples that sentinels win add no variance, but a little of their score keeps the weights near 1.
  const std::span<const Score> gains = seeds.picked.gains;
  const double score =
      scale * in_samples(sum_of(gains.subspan(seeds.sentinels)) + sum_of(gains.first(seeds.sentinels)) / 8);
  const double eta = std::min(0.5, std::sqrt(6 * a / std::max(score, 1.0)));
  // Below this, unlisted nodes add little to the bound even if they take every slot.
  const double negligible = kNegligibleShare * a / eta / problem.constraint.slots();
  return {seeds.picked.seeds, seeds.sentinels, eta,
          std::max(negligible, kShareOfLastRate * scale * last_rate(problem.constraint, seeds))};
}

// Tests seeds on a pool that is independent of them. Each of the three bounds fails with probability e^-a.
class GapTest {
 public:
  GapTest(const Problem& problem, const PickedSeeds& seeds, const SamplePool& checking, double a)
      : problem_(problem),
        samples_(checking.size()),
        a_(a),
        reference_(reference_for(problem, seeds, checking.size(), a)),
        relaxation_(problem, checking, reference_) {}

  // Stops once it has proved either gap. With `may_quit`, it also stops if that looks out of reach.
  GapBounds prove(double relative, double absolute, bool may_quit, std::size_t passes = kUsualPasses) {
    const double per_sample = problem_.spread_of(1, samples_);
    const double lower = least_expected_score(relaxation_.score(), a_);
    const double margin = a_ / reference_.eta;
    // A hair less, so that rounding cannot undo a success.
    const double target =
        (1 - 1e-9) * std::max(lower * relative / (1 - relative), absolute / per_sample) - margin;
    const double excess =
        margin + std::max(0.0, relaxation_.least_bound(
                                   {passes, target, may_quit, passes > kUsualPasses ? 0 : margin / 20}));
    return {lower * per_sample, (excess + most_expected_score(relaxation_.score(), a_)) * per_sample,
            excess * per_sample};
  }

 private:
  const Problem& problem_;
  std::uint64_t samples_;
  double a_;
  ReferenceSeeds reference_;
  Relaxation relaxation_;
};

// The relative gap that the same bound leaves on the picking pool, with no sampling error. More samples do
// not close that part. It stops once it has shown that the floor is at most `enough`.
inline double gap_floor(const Problem& problem, const PickedSeeds& seeds, const SamplePool& picking, double a,
                        double enough) {
  ReferenceSeeds reference = reference_for(problem, seeds, picking.size(), a);
  reference.eta = 0;
  Relaxation relaxation(problem, picking, reference);
  const double score = relaxation.score();
  const double excess = std::max(0.0, relaxation.least_bound({kUsualPasses, score * enough / (1 - enough)}));
  return score > 0 ? excess / (score + excess) : 0;
}

// About the relative gap that sampling error alone leaves, at this score.
inline double sampling_error(double score, double a) { return std::sqrt(a / (6 * std::max(score, 1.0))); }

}  // namespace tcim
