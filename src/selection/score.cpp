#include "selection/score.hpp"

#include "base/text.hpp"

namespace tcim {

Score tie_score(const TieRule& rule, const Tie& tie, std::span<const std::uint8_t> seeded) {
  const double chance = rule.score(tie, seeded);
  if (!(chance >= 0 && chance <= 1)) {
    refuse("the model '{}' scored a tie {}; a score must lie between 0 and 1", rule.name(), chance);
  }
  return (static_cast<Score>(chance * (2 * kWholeScore)) + 1) / 2;
}

}  // namespace tcim
