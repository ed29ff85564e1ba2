// The work goes in stages, each a flat loop with hardly a branch. A loop over each sender's few edges would
// mispredict its end every time, at more cost than the edges themselves, and could use no vector
// instructions.
#include "simulation/live_edges.hpp"

#include <algorithm>
#include <vector>

#include "base/simd.hpp"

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

constexpr std::size_t kStride = 8;        // throws in one vector
constexpr std::size_t kFetchAhead = 128;  // throws between asking for a slot and reading it

}  // namespace

WorldBlock::WorldBlock(std::uint64_t seed, Stream stream, IndexRange worlds, unsigned width_bits)
    : size_(static_cast<std::uint32_t>(worlds.size())), width_bits_(width_bits) {
  const std::uint64_t key = stream_key(seed, stream);
  for (std::uint32_t place = 0; place < size_; ++place) keys_[place] = random_at(key, worlds.begin + place);
}

LiveEdgeDrawer::LiveEdgeDrawer(const OutEdges& edges) : edges_(edges), poisson_(poisson_tables()) {}

// Fills outlets_, keys_ and starts_.
inline void LiveEdgeDrawer::count_throws(const WorldBlock& block, std::span<const Cell> senders) {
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
inline void LiveEdgeDrawer::list_throws(const WorldBlock& block, std::span<const Cell> senders) {
  const std::size_t room = starts_[senders.size()] + std::max(kStride, kFetchAhead);
  for (auto* column : {&randoms_, &spots_, &first_darts_}) column->resize(room);
  for (auto* column : {&boards_, &origins_}) column->resize(room);
  std::uint64_t* __restrict randoms = randoms_.data();
  std::uint64_t* __restrict spots = spots_.data();
  std::uint64_t* __restrict first_darts = first_darts_.data();
  std::uint32_t* __restrict boards = boards_.data();
  std::uint32_t* __restrict origins = origins_.data();
  for (std::uint32_t i = 0; i < senders.size(); ++i) {
    const Outlet& outlet = outlets_[i];
    const std::uint64_t key = keys_[i];
    const std::uint64_t start = starts_[i];
    const std::uint64_t end = starts_[i + 1];
    const std::uint32_t origin = i << 16 | block.place(senders[i]);
    const std::uint64_t spot = outlet.first + outlet.coins;
    const std::uint64_t first_dart = start + outlet.coins;
    const std::uint32_t board = outlet.board;
    const auto fill = [&](std::size_t count) {
      std::fill_n(randoms + start, count, key);
      std::fill_n(spots + start, count, spot);
      std::fill_n(first_darts + start, count, first_dart);
      std::fill_n(boards + start, count, board);
      std::fill_n(origins + start, count, origin);
    };
    // One vector's worth nearly always suffices, and the next sender writes over what was too much.
    fill(kStride);
    if (end - start > kStride) fill((end - start + kStride - 1) / kStride * kStride);
  }
}

// Turns each throw's spot into its slot, and its key into the number that picks within the slot.
inline void LiveEdgeDrawer::make_throws(std::size_t throws) {
  std::uint64_t* __restrict randoms = randoms_.data();
  std::uint64_t* __restrict spots = spots_.data();
  const std::uint64_t* __restrict first_darts = first_darts_.data();
  const std::uint32_t* __restrict boards = boards_.data();
  for (std::size_t i = 0; i < throws; ++i) {
    // Coins count from below 0, as they lie before the board.
    const std::uint64_t turn = i - first_darts[i];
    const bool is_coin = static_cast<std::int64_t>(turn) < 0;
    const std::uint64_t random = random_at(randoms[i], turn);
    const std::uint64_t board = boards[i];
    const std::uint64_t landing = (random >> 32) * board + (((random & 0xFFFFFFFF) * board) >> 32);
    spots[i] += is_coin ? turn : landing >> 32;
    randoms[i] = is_coin ? random : landing;
  }
}

inline std::span<LiveEdge> LiveEdgeDrawer::keep_hits(const WorldBlock& block, std::size_t throws) {
  const Slot* slots = edges_.slots();
  const std::uint64_t* spots = spots_.data();
  const std::uint64_t* randoms = randoms_.data();
  const std::uint32_t* origins = origins_.data();
  live_.resize(throws);
  LiveEdge* live = live_.data();
  const Cell width = block.cell(1, 0);
  for (std::size_t i = 0; i < std::min(throws, kFetchAhead); ++i) __builtin_prefetch(slots + spots[i]);
  std::size_t count = 0;
  for (std::size_t i = 0; i < throws; ++i) {
    __builtin_prefetch(slots + spots[i + kFetchAhead]);
    const NodeId target = slots[spots[i]].pick(static_cast<std::uint32_t>(randoms[i]));
    live[count] = {origins[i] >> 16, target * width + (origins[i] & 0xFFFF)};
    count += target != kNobody ? 1 : 0;
  }
  return {live, count};
}

std::span<LiveEdge> LiveEdgeDrawer::draw(const WorldBlock& block, std::span<const Cell> senders) {
  return with_simd([&] {
    count_throws(block, senders);
    list_throws(block, senders);
    make_throws(starts_[senders.size()]);
    return keep_hits(block, starts_[senders.size()]);
  });
}

}  // namespace tcim
