#include "selection/problem.hpp"

#include <cmath>

#include "base/text.hpp"

namespace tcim {

std::uint64_t sample_count(double exact) {
  if (!(exact <= kMostSamples)) {
    fail(
        "this job needs {:.3g} samples, and tcim can sum {:.3g} at most; use a larger --epsilon or a smaller "
        "--ell",
        exact, static_cast<double>(kMostSamples));
  }
  return std::max<std::uint64_t>(1, static_cast<std::uint64_t>(std::ceil(exact)));
}

Score tie_score(const TieRule& rule, const Tie& tie, std::span<const std::uint8_t> seeded) {
  const double chance = rule.score(tie, seeded);
  if (!(chance >= 0 && chance <= 1)) {
    refuse("the model '{}' scored a tie {}; a score must lie between 0 and 1", rule.name(), chance);
  }
  return (static_cast<Score>(chance * (2 * kWholeScore)) + 1) / 2;
}

}  // namespace tcim
