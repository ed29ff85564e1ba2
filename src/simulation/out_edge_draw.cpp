// The work goes in stages, each a flat loop with hardly a branch. A loop over each sender's few edges would
// mispredict its end every time, at more cost than the edges themselves, and could use no vector
// instructions.
#include "simulation/out_edge_draw.hpp"

#include <algorithm>
#include <vector>

#include "base/simd.hpp"
#include "simulation/filter.hpp"

namespace tcim {
namespace {

// Tables for means up to 16 and counts below 64, which leaves out a chance of less than 2^-60.
constexpr std::uint64_t kMostEighths = 128;
constexpr unsigned kCountBits = 6;
constexpr std::uint32_t kCounts = 1U << kCountBits;

// A slot is packed into one word, so that the tables in use stay in the first-level cache: the lowest bits of
// its threshold give way to the second outcome, and the first is the slot's own place.
std::vector<std::uint32_t> make_poisson_tables() {
  std::vector<std::uint32_t> tables;
  AliasBuilder builder;
  std::array<Slot, kCounts> slots{};
  for (std::uint64_t eighths = 0; eighths <= kMostEighths; ++eighths) {
    double weight = 1;
    for (std::uint32_t count = 0; count < kCounts; ++count) {
      builder.add(count, weight);
      weight *= static_cast<double>(eighths) / 8 / (count + 1);
    }
    builder.lay_out(slots);
    for (const Slot& slot : slots) tables.push_back((slot.threshold & -kCounts) | slot.outcomes[1]);
  }
  return tables;
}

const std::uint32_t* poisson_tables() {
  static const std::vector<std::uint32_t> tables = make_poisson_tables();
  return tables.data();
}

// A Poisson number with the mean eighths / 8. A large mean is cut into parts, whose numbers add up.
std::uint64_t count_darts(const std::uint32_t* tables, std::uint64_t eighths, std::uint64_t key) {
  const auto look_up = [&](std::uint64_t part, std::uint64_t random) {
    const auto place = static_cast<std::uint32_t>(random >> (64 - kCountBits));
    const std::uint32_t packed = tables[part * kCounts + place];
    return (static_cast<std::uint32_t>(random) | (kCounts - 1)) < packed ? place : packed % kCounts;
  };
  std::uint64_t darts = 0;
  for (; eighths > kMostEighths; eighths -= kMostEighths) {
    darts += look_up(kMostEighths, random_at(~key, eighths));
  }
  return darts + look_up(eighths, key);
}

static_assert(OutEdgeDraw::kMostSenders <= 256 && WorldBlock::kMostWidthBits <= 8, "each gets 8 bits");

constexpr std::size_t kStride = 8;        // throws in one vector
constexpr std::size_t kFetchAhead = 128;  // throws between asking for a slot and reading it

}  // namespace

WorldBlock::WorldBlock(std::uint64_t seed, Stream stream, IndexRange worlds, unsigned width_bits)
    : size_(static_cast<std::uint32_t>(worlds.size())), width_bits_(width_bits) {
  const std::uint64_t key = stream_key(seed, stream);
  for (std::uint32_t place = 0; place < size_; ++place) keys_[place] = random_at(key, worlds.begin + place);
}

OutEdgeDraw::OutEdgeDraw(const OutEdges& edges) : edges_(edges), poisson_(poisson_tables()) {}

// Fills outlets_, keys_ and starts_.
void OutEdgeDraw::count_throws(const WorldBlock& block, std::span<const Cell> senders) {
  const Outlet* outlets = edges_.outlets();
  for (std::size_t i = 0; i < senders.size(); ++i) {
    outlets_[i] = outlets[block.node(senders[i])];
    keys_[i] = block.world_key(senders[i]);
  }
  for (std::size_t i = 0; i < senders.size(); ++i) keys_[i] = random_at(keys_[i], block.node(senders[i]));
  std::uint64_t throws = 0;
  for (std::size_t i = 0; i < senders.size(); ++i) {
    const Outlet& outlet = outlets_[i];
    starts_[i + 1] = throws += outlet.coins + count_darts(poisson_, outlet.eighths, keys_[i]);
  }
}

// Gives every throw a copy of what it needs of its sender.
void OutEdgeDraw::list_throws(const WorldBlock& block, std::span<const Cell> senders) {
  for (auto* column : {&randoms_, &spots_, &boards_}) column->resize(starts_[senders.size()] + kFetchAhead);
  std::uint64_t* randoms = randoms_.data();
  std::uint64_t* spots = spots_.data();
  std::uint64_t* boards = boards_.data();
  const auto has_throws = [&](std::size_t i) { return starts_[i + 1] != starts_[i]; };
  for_each_where(senders.size(), has_throws, [&](std::size_t i) {
    const Outlet& outlet = outlets_[i];
    const std::uint64_t key = keys_[i];
    const std::uint64_t start = starts_[i];
    const std::uint64_t throws = starts_[i + 1] - start;
    const std::uint64_t spot =
        (std::uint64_t{outlet.first} + outlet.coins) << 16 | i << 8 | block.place(senders[i]);
    const std::uint64_t board = (start + outlet.coins) << 32 | outlet.board;
    const auto fill = [&](std::size_t count) {
      std::fill_n(randoms + start, count, key);
      std::fill_n(spots + start, count, spot);
      std::fill_n(boards + start, count, board);
    };
    // One vector's worth nearly always suffices, and the next sender writes over what was too much.
    fill(kStride);
    if (throws > kStride) fill((throws + kStride - 1) / kStride * kStride);
  });
}

// Moves each throw's spot to its own slot, and turns its key into the number that picks within the slot.
void OutEdgeDraw::make_throws(std::size_t throws) {
  std::uint64_t* __restrict randoms = randoms_.data();
  std::uint64_t* __restrict spots = spots_.data();
  const std::uint64_t* __restrict boards = boards_.data();
  for (std::size_t i = 0; i < throws; ++i) {
    // Coins count from below 0, as they lie before the board.
    const std::int64_t turn = static_cast<std::int32_t>(i - (boards[i] >> 32));
    const std::uint64_t random = random_at(randoms[i], turn);
    const std::uint64_t board = boards[i] & 0xFFFFFFFF;
    const std::uint64_t landing = (random >> 32) * board + (((random & 0xFFFFFFFF) * board) >> 32);
    spots[i] += (turn < 0 ? turn : landing >> 32) << 16;
    randoms[i] = turn < 0 ? random : landing;
  }
}

std::span<const LiveOutEdge> OutEdgeDraw::keep_hits(const WorldBlock& block, std::size_t throws) {
  live_.resize(throws);
  const Slot* slots = edges_.slots();
  const std::uint64_t* spots = spots_.data();
  const std::uint64_t* randoms = randoms_.data();
  LiveOutEdge* live = live_.data();
  const Cell width = block.cell(1, 0);
  for (std::size_t i = 0; i < std::min(throws, kFetchAhead); ++i)
    __builtin_prefetch(slots + (spots[i] >> 16));
  std::size_t count = 0;
  for (std::size_t i = 0; i < throws; ++i) {
    __builtin_prefetch(slots + (spots[i + kFetchAhead] >> 16));
    const std::uint64_t spot = spots[i];
    const NodeId target = slots[spot >> 16].pick(static_cast<std::uint32_t>(randoms[i]));
    live[count] = {static_cast<std::uint8_t>(spot >> 8), target * width + static_cast<std::uint8_t>(spot)};
    count += target != kNobody ? 1 : 0;
  }
  return {live, count};
}

std::span<const LiveOutEdge> OutEdgeDraw::draw(const WorldBlock& block, std::span<const Cell> senders) {
  return with_simd([&] {
    count_throws(block, senders);
    list_throws(block, senders);
    make_throws(starts_[senders.size()]);
    return keep_hits(block, starts_[senders.size()]);
  });
}

}  // namespace tcim
