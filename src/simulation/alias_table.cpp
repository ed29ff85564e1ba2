#include "simulation/alias_table.hpp"

namespace tcim {

void AliasBuilder::lay_out(std::span<Slot> slots) {
  double total = 0;
  for (const Entry& entry : entries_) total += entry.weight;
  for (std::uint32_t i = 0; i < entries_.size(); ++i) {
    Entry& entry = entries_[i];
    entry.weight = entry.weight / total * static_cast<double>(entries_.size());
    (entry.weight < 1 ? light_ : heavy_).push_back(i);
    slots[i] = Slot::choosing(entry.outcome, 1, entry.outcome);
  }
  // What is left over in either list weighs 1 but for rounding, and keeps its slot to itself.
  while (!light_.empty() && !heavy_.empty()) {
    const Entry& taker = entries_[light_.back()];
    Entry& giver = entries_[heavy_.back()];
    slots[light_.back()] = Slot::choosing(taker.outcome, taker.weight, giver.outcome);
    light_.pop_back();
    giver.weight = (giver.weight + taker.weight) - 1;
    if (giver.weight < 1) {
      light_.push_back(heavy_.back());
      heavy_.pop_back();
    }
  }
  entries_.clear();
  light_.clear();
  heavy_.clear();
}

}  // namespace tcim
