#include "graph/label_table.hpp"

#include <functional>

#include "base/text.hpp"
#include "graph/labels.hpp"

namespace tcim {
namespace {

std::uint32_t hash_of(std::string_view label) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>()(label));
}

}  // namespace

LabelTable::LabelTable() : slots_(1024), offsets_(1) {}

std::size_t LabelTable::place_of(std::string_view label, std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t place = hash & mask;; place = (place + 1) & mask) {
    const Slot slot = slots_[place];
    if (slot.occupant == 0 || (slot.hash == hash && (*this)[slot.occupant - 1] == label)) return place;
  }
}

std::optional<std::uint32_t> LabelTable::find(std::string_view label) const {
  const Slot slot = slots_[place_of(label, hash_of(label))];
  if (slot.occupant == 0) return std::nullopt;
  return slot.occupant - 1;
}

std::uint32_t LabelTable::intern(std::string_view label) {
  const std::uint32_t hash = hash_of(label);
  Slot& slot = slots_[place_of(label, hash)];
  if (slot.occupant != 0) return slot.occupant - 1;
  if (size() == kMostNodes) refuse("the graph has more than the limit of {} nodes", with_commas(kMostNodes));
  text_.append(label);
  offsets_.push_back(text_.size());
  slot = {hash, size()};
  if (size() > slots_.size() / 2) grow();
  return size() - 1;
}

void LabelTable::grow() {
  Buffer<Slot> larger(slots_.size() * 2);
  const std::size_t mask = larger.size() - 1;
  for (const Slot slot : slots_) {
    if (slot.occupant == 0) continue;
    std::size_t place = slot.hash & mask;
    while (larger[place].occupant != 0) place = (place + 1) & mask;
    larger[place] = slot;
  }
  slots_ = std::move(larger);
}

}  // namespace tcim
