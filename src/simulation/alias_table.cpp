#include "simulation/alias_table.hpp"

#include <numeric>

namespace tcim {

void AliasBuilder::lay_out(std::span<Slot> slots) {
  const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
  for (std::size_t place = 0; place < weights_.size(); ++place) {
    weights_[place] = weights_[place] / total * static_cast<double>(weights_.size());
    slots[place] = Slot::choosing(outcomes_[place], 1, outcomes_[place]);
  }
  method_.pair_up(weights_, [&](std::uint32_t place, double chance, std::uint32_t alias) {
    slots[place] = Slot::choosing(outcomes_[place], chance, outcomes_[alias]);
  });
  outcomes_.clear();
  weights_.clear();
}

}  // namespace tcim
