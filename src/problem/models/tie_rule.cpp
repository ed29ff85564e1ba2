#include "tcim/tie_rule.hpp"

#include <vector>

namespace tcim {

void TieRule::score_additions(const Tie& tie, std::span<const std::uint8_t> seeded,
                              std::span<const std::uint32_t> added, std::span<double> scores) const {
  std::vector<std::uint8_t> trial(seeded.begin(), seeded.end());
  for (std::size_t i = 0; i < added.size(); ++i) {
    trial[added[i]] = 1;
    scores[i] = score(tie, trial);
    trial[added[i]] = 0;
  }
}

}  // namespace tcim
