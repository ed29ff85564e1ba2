#include "coverage/gap/gap_bounds.hpp"

#include <cmath>

#include "coverage/formulas.hpp"

namespace tcim {
namespace {

// The gain times weight of the seed that about fills the capacity. Under a budget the very last ones are only
// what still fitted, and a sentinel's gain says nothing of the others.
double last_rate(const Constraint& constraint, const PickedSeeds& seeds) {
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
ReferenceSeeds reference_for(const Problem& problem, const PickedSeeds& seeds, std::uint64_t samples,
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

}  // namespace

GapTest::GapTest(const Problem& problem, const PickedSeeds& seeds, const SamplePool& checking, double a)
    : problem_(problem),
      samples_(checking.size()),
      a_(a),
      reference_(reference_for(problem, seeds, checking.size(), a)),
      relaxation_(problem, checking, reference_) {}

GapBounds GapTest::prove(double relative, double absolute, bool may_quit, std::size_t passes) {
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

double gap_floor(const Problem& problem, const PickedSeeds& seeds, const SamplePool& picking, double a,
                 double enough) {
  ReferenceSeeds reference = reference_for(problem, seeds, picking.size(), a);
  reference.eta = 0;
  Relaxation relaxation(problem, picking, reference);
  const double score = relaxation.score();
  const double excess = std::max(0.0, relaxation.least_bound({kUsualPasses, score * enough / (1 - enough)}));
  return score > 0 ? excess / (score + excess) : 0;
}

double sampling_error(double score, double a) { return std::sqrt(a / (6 * std::max(score, 1.0))); }

}  // namespace tcim
