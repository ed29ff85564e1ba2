#include "simulation/out_edge_draw.hpp"

#include "base/simd.hpp"

namespace tcim {
namespace {

constexpr std::size_t kTrialsPerVector = 8;
constexpr std::size_t kFetchAhead = 128;  // trials between prefetching a slot and reading it

// Packs into one word a slot, the sender whose trial reads it, and that sender's world.
struct SlotRef {
  static_assert(OutEdgeDraw::kMostSenders <= 256 && WorldBlock::kMostWidthBits <= 8, "each gets 8 bits");

  static std::uint64_t of(std::uint64_t slot, std::uint64_t sender, std::uint32_t world) {
    return slot << 16 | sender << 8 | world;
  }
  static std::uint64_t moved(std::uint64_t ref, std::uint64_t slots) { return ref + (slots << 16); }
  static std::uint64_t slot(std::uint64_t ref) { return ref >> 16; }
  static std::uint8_t sender(std::uint64_t ref) { return static_cast<std::uint8_t>(ref >> 8); }
  static std::uint8_t world(std::uint64_t ref) { return static_cast<std::uint8_t>(ref); }
};

// Packs into one word the index of a sender's first Poisson trial, and the size of its alias table.
struct AliasRef {
  static std::uint64_t of(std::uint64_t first_hit, std::uint32_t slots) { return first_hit << 32 | slots; }
  static std::uint64_t first_hit(std::uint64_t table) { return table >> 32; }
  static std::uint64_t slots(std::uint64_t table) { return table & 0xFFFFFFFF; }
};

// random / 2^64 * slots, with 32 bits after the point. In halves, as no vector unit has a wider product.
std::uint64_t scaled_to(std::uint64_t random, std::uint64_t slots) {
  return (random >> 32) * slots + (((random & 0xFFFFFFFF) * slots) >> 32);
}

}  // namespace

std::span<const LiveOutEdge> OutEdgeDraw::draw(const WorldBlock& block, std::span<const Cell> senders) {
  return with_simd([&] {
    const std::size_t trials = count_trials(block, senders);
    list_trials(block, senders);
    choose_slots(trials);
    return read_slots(block, trials);
  });
}

// Fills the arrays that have an entry for each sender, and returns the number of trials.
inline std::size_t OutEdgeDraw::count_trials(const WorldBlock& block, std::span<const Cell> senders) {
  const NodeSlots* layouts = edges_.layouts();
  for (std::size_t i = 0; i < senders.size(); ++i) {
    layouts_[i] = layouts[block.node(senders[i])];
    sender_keys_[i] = block.world_key(senders[i]);
  }
  for (std::size_t i = 0; i < senders.size(); ++i)
    sender_keys_[i] = random_at(sender_keys_[i], block.node(senders[i]));
  std::uint64_t trials = 0;
  for (std::size_t i = 0; i < senders.size(); ++i) {
    trials += layouts_[i].bernoulli_slots + poisson_.draw(layouts_[i].rate_eighths, sender_keys_[i]);
    first_trials_[i + 1] = trials;
  }
  return trials;
}

// Gives every trial a copy of what it needs from its sender.
inline void OutEdgeDraw::list_trials(const WorldBlock& block, std::span<const Cell> senders) {
  for (auto* column : {&keys_then_picks_, &refs_, &tables_})
    column->resize(first_trials_[senders.size()] + kFetchAhead);
  std::uint64_t* keys = keys_then_picks_.data();
  std::uint64_t* refs = refs_.data();
  std::uint64_t* tables = tables_.data();
  const auto has_trials = [&](std::size_t i) { return first_trials_[i + 1] != first_trials_[i]; };
  for_each_where(senders.size(), has_trials, [&](std::size_t i) {
    const NodeSlots& layout = layouts_[i];
    const std::uint64_t key = sender_keys_[i];
    const std::uint64_t first = first_trials_[i];
    const std::uint64_t trials = first_trials_[i + 1] - first;
    const std::uint64_t ref =
        SlotRef::of(std::uint64_t{layout.offset} + layout.bernoulli_slots, i, block.place(senders[i]));
    const std::uint64_t table = AliasRef::of(first + layout.bernoulli_slots, layout.alias_slots);
    const auto fill = [&](std::size_t count) {
      std::fill_n(keys + first, count, key);
      std::fill_n(refs + first, count, ref);
      std::fill_n(tables + first, count, table);
    };
    // One vector's worth nearly always suffices, and the next sender writes over what was too much.
    fill(kTrialsPerVector);
    if (trials > kTrialsPerVector)
      fill((trials + kTrialsPerVector - 1) / kTrialsPerVector * kTrialsPerVector);
  });
}

// A sender's Poisson trials use the positions 0, 1, 2, ... of its random sequence, and choose a uniform slot
// of its alias table. Its Bernoulli trials use the negative positions, and the slot that far before the
// table.
inline void OutEdgeDraw::choose_slots(std::size_t trials) {
  std::uint64_t* __restrict keys_then_picks = keys_then_picks_.data();
  std::uint64_t* __restrict refs = refs_.data();
  const std::uint64_t* __restrict tables = tables_.data();
  for (std::size_t i = 0; i < trials; ++i) {
    const std::int64_t position = static_cast<std::int32_t>(i - AliasRef::first_hit(tables[i]));
    const bool is_bernoulli = position < 0;
    const std::uint64_t random = random_at(keys_then_picks[i], position);
    const std::uint64_t point = scaled_to(random, AliasRef::slots(tables[i]));
    refs[i] = SlotRef::moved(refs[i], is_bernoulli ? position : point >> 32);
    keys_then_picks[i] = is_bernoulli ? random : point;  // Only the low 32 bits are used.
  }
}

inline std::span<const LiveOutEdge> OutEdgeDraw::read_slots(const WorldBlock& block, std::size_t trials) {
  live_.resize(trials);
  const Slot* slots = edges_.slots();
  const std::uint64_t* refs = refs_.data();
  const std::uint64_t* picks = keys_then_picks_.data();
  LiveOutEdge* live = live_.data();
  const Cell width = block.width();
  for (std::size_t i = 0; i < std::min(trials, kFetchAhead); ++i)
    __builtin_prefetch(slots + SlotRef::slot(refs[i]));
  std::size_t count = 0;
  for (std::size_t i = 0; i < trials; ++i) {
    __builtin_prefetch(slots + SlotRef::slot(refs[i + kFetchAhead]));
    const std::uint64_t ref = refs[i];
    const NodeId target = slots[SlotRef::slot(ref)].pick(static_cast<std::uint32_t>(picks[i]));
    live[count] = {SlotRef::sender(ref), target * width + SlotRef::world(ref)};
    count += target != kNobody ? 1 : 0;
  }
  return {live, count};
}

}  // namespace tcim
