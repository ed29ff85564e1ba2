#include "simulation/out_edge_draw.hpp"

#include <algorithm>

#include "base/simd.hpp"
#include "simulation/filter.hpp"

namespace tcim {
namespace {

constexpr std::size_t kThrowsPerVector = 8;
constexpr std::size_t kFetchAhead = 128;  // throws between asking for a slot and reading it

// In one word: a slot, the sender who throws at it, and that sender's world.
struct Spot {
  static_assert(OutEdgeDraw::kMostSenders <= 256 && WorldBlock::kMostWidthBits <= 8, "each gets 8 bits");

  static std::uint64_t of(std::uint64_t slot, std::uint64_t sender, std::uint32_t world) {
    return slot << 16 | sender << 8 | world;
  }
  static std::uint64_t moved(std::uint64_t spot, std::uint64_t slots) { return spot + (slots << 16); }
  static std::uint64_t slot(std::uint64_t spot) { return spot >> 16; }
  static std::uint8_t sender(std::uint64_t spot) { return static_cast<std::uint8_t>(spot >> 8); }
  static std::uint8_t world(std::uint64_t spot) { return static_cast<std::uint8_t>(spot); }
};

// In one word: which throw is a sender's first dart, and how many slots its board has.
struct Board {
  static std::uint64_t of(std::uint64_t first_dart, std::uint32_t slots) { return first_dart << 32 | slots; }
  static std::uint64_t first_dart(std::uint64_t board) { return board >> 32; }
  static std::uint64_t slots(std::uint64_t board) { return board & 0xFFFFFFFF; }
};

// random / 2^64 * slots, with 32 bits after the point. In halves, as no vector unit has a wider product.
std::uint64_t landing_point(std::uint64_t random, std::uint64_t slots) {
  return (random >> 32) * slots + (((random & 0xFFFFFFFF) * slots) >> 32);
}

}  // namespace

std::span<const LiveOutEdge> OutEdgeDraw::draw(const WorldBlock& block, std::span<const Cell> senders) {
  return with_simd([&] {
    const std::size_t throws = count_throws(block, senders);
    list_throws(block, senders);
    aim_throws(throws);
    return read_slots(block, throws);
  });
}

// Fills the arrays for each sender.
inline std::size_t OutEdgeDraw::count_throws(const WorldBlock& block, std::span<const Cell> senders) {
  const Outlet* outlets = edges_.outlets();
  for (std::size_t i = 0; i < senders.size(); ++i) {
    outlets_[i] = outlets[block.node(senders[i])];
    sender_keys_[i] = block.world_key(senders[i]);
  }
  for (std::size_t i = 0; i < senders.size(); ++i)
    sender_keys_[i] = random_at(sender_keys_[i], block.node(senders[i]));
  std::uint64_t throws = 0;
  for (std::size_t i = 0; i < senders.size(); ++i) {
    throws += outlets_[i].coins + darts_.draw(outlets_[i].eighths, sender_keys_[i]);
    first_throws_[i + 1] = throws;
  }
  return throws;
}

// Gives every throw a copy of what it needs of its sender.
inline void OutEdgeDraw::list_throws(const WorldBlock& block, std::span<const Cell> senders) {
  for (auto* column : {&keys_then_picks_, &spots_, &boards_})
    column->resize(first_throws_[senders.size()] + kFetchAhead);
  std::uint64_t* keys = keys_then_picks_.data();
  std::uint64_t* spots = spots_.data();
  std::uint64_t* boards = boards_.data();
  const auto has_throws = [&](std::size_t i) { return first_throws_[i + 1] != first_throws_[i]; };
  for_each_where(senders.size(), has_throws, [&](std::size_t i) {
    const Outlet& outlet = outlets_[i];
    const std::uint64_t key = sender_keys_[i];
    const std::uint64_t first = first_throws_[i];
    const std::uint64_t throws = first_throws_[i + 1] - first;
    const std::uint64_t spot =
        Spot::of(std::uint64_t{outlet.first} + outlet.coins, i, block.place(senders[i]));
    const std::uint64_t board = Board::of(first + outlet.coins, outlet.board);
    const auto fill = [&](std::size_t count) {
      std::fill_n(keys + first, count, key);
      std::fill_n(spots + first, count, spot);
      std::fill_n(boards + first, count, board);
    };
    // One vector's worth nearly always suffices, and the next sender writes over what was too much.
    fill(kThrowsPerVector);
    if (throws > kThrowsPerVector)
      fill((throws + kThrowsPerVector - 1) / kThrowsPerVector * kThrowsPerVector);
  });
}

// A sender's darts are its turns 0, 1, 2, ..., and land anywhere on its board. Its coins are the turns below
// 0, and each has the slot that far before the board.
inline void OutEdgeDraw::aim_throws(std::size_t throws) {
  std::uint64_t* __restrict keys_then_picks = keys_then_picks_.data();
  std::uint64_t* __restrict spots = spots_.data();
  const std::uint64_t* __restrict boards = boards_.data();
  for (std::size_t i = 0; i < throws; ++i) {
    const std::int64_t turn = static_cast<std::int32_t>(i - Board::first_dart(boards[i]));
    const bool is_coin = turn < 0;
    const std::uint64_t random = random_at(keys_then_picks[i], turn);
    const std::uint64_t point = landing_point(random, Board::slots(boards[i]));
    spots[i] = Spot::moved(spots[i], is_coin ? turn : point >> 32);
    keys_then_picks[i] =
        is_coin ? random : point;  // The low half, which for a dart is its point within the slot.
  }
}

inline std::span<const LiveOutEdge> OutEdgeDraw::read_slots(const WorldBlock& block, std::size_t throws) {
  live_.resize(throws);
  const Slot* slots = edges_.slots();
  const std::uint64_t* spots = spots_.data();
  const std::uint64_t* picks = keys_then_picks_.data();
  LiveOutEdge* live = live_.data();
  const Cell width = block.width();
  for (std::size_t i = 0; i < std::min(throws, kFetchAhead); ++i)
    __builtin_prefetch(slots + Spot::slot(spots[i]));
  std::size_t count = 0;
  for (std::size_t i = 0; i < throws; ++i) {
    __builtin_prefetch(slots + Spot::slot(spots[i + kFetchAhead]));
    const std::uint64_t spot = spots[i];
    const NodeId target = slots[Spot::slot(spot)].pick(static_cast<std::uint32_t>(picks[i]));
    live[count] = {Spot::sender(spot), target * width + Spot::world(spot)};
    count += target != kNobody ? 1 : 0;
  }
  return {live, count};
}

}  // namespace tcim
