#include "selection/greedy/largest_gains.hpp"

#include <algorithm>
#include <functional>

namespace tcim {

std::span<const Score> LargestGains::among(std::span<const Score> gains) {
  // Any k gains give a bar that the k largest reach. The margin keeps spares for those that will fall.
  std::erase_if(leaders_, [&](std::size_t place) { return place >= gains.size(); });
  pick_from_leaders(gains);
  const Score bar = std::max<Score>(1, best_.back() - best_.back() / 8);
  leaders_.clear();
  for (std::size_t place = 0; place < gains.size(); ++place) {
    if (gains[place] >= bar) leaders_.push_back(place);
  }
  pick_from_leaders(gains);
  return best_;
}

void LargestGains::pick_from_leaders(std::span<const Score> gains) {
  best_.assign(std::max(k_, leaders_.size()), 0);
  for (std::size_t i = 0; i < leaders_.size(); ++i) best_[i] = gains[leaders_[i]];
  std::nth_element(best_.begin(), best_.begin() + static_cast<std::ptrdiff_t>(k_ - 1), best_.end(),
                   std::greater());
  best_.resize(k_);
}

}  // namespace tcim
