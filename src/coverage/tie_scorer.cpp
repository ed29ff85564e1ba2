#include "coverage/tie_scorer.hpp"

#include "base/text.hpp"

namespace tcim {

void TieScorer::refuse_score(double chance) const {
  refuse("the model '{}' scored a tie {}; a score must lie between 0 and 1", rule_.name(), chance);
}

void TieScorer::check_in() {
  constexpr double kWantedSeconds = 0.02;
  constexpr double kMostGrowth = 16;
  portion_ = std::exchange(work_, 0) * std::min(kMostGrowth, kWantedSeconds / clock_.lap());
  call_.stop_if_asked();
}

}  // namespace tcim
