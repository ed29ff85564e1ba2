// Both loops are flat and all but free of branches: a loop over each sender's few edges would mispredict its
// end every time, at more cost than the edges themselves.
#include "simulation/live_edges.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

namespace tcim {
namespace {

// Tables for means up to 16 and counts below 64, which leaves out a chance of less than 2^-60.
constexpr std::uint64_t kMostEighths = 128;
constexpr unsigned kCountBits = 6;
constexpr std::uint32_t kCounts = 1U << kCountBits;

std::vector<Slot> make_poisson_tables() {
  std::vector<Slot> tables((kMostEighths + 1) * kCounts);
  AliasBuilder builder;
  for (std::uint64_t eighths = 0; eighths <= kMostEighths; ++eighths) {
    double weight = 1;
    for (std::uint32_t count = 0; count < kCounts; ++count) {
      builder.add(count, weight);
      weight *= static_cast<double>(eighths) / 8 / (count + 1);
    }
    builder.lay_out(std::span(tables).subspan(eighths * kCounts, kCounts));
  }
  return tables;
}

const Slot* poisson_tables() {
  static const std::vector<Slot> tables = make_poisson_tables();
  return tables.data();
}

// A Poisson number with the mean eighths / 8. A large mean is cut into parts, whose numbers add up.
std::uint64_t count_darts(const Slot* tables, std::uint64_t eighths, std::uint64_t key) {
  const auto look_up = [&](std::uint64_t part, std::uint64_t random) {
    return tables[part * kCounts + (random >> (64 - kCountBits))].pick(static_cast<std::uint32_t>(random));
  };
  std::uint64_t darts = 0;
  for (; eighths > kMostEighths; eighths -= kMostEighths) {
    darts += look_up(kMostEighths, random_at(~key, eighths));
  }
  return darts + look_up(eighths, key);
}

}  // namespace

WorldBlock::WorldBlock(std::uint64_t seed, Stream stream, IndexRange worlds, unsigned width_bits)
    : size_(static_cast<std::uint32_t>(worlds.size())), width_bits_(width_bits) {
  const std::uint64_t key = stream_key(seed, stream);
  for (std::uint32_t place = 0; place < size_; ++place) keys_[place] = random_at(key, worlds.begin + place);
}

LiveEdgeDrawer::LiveEdgeDrawer(const OutEdges& edges) : edges_(edges), poisson_(poisson_tables()) {}

// Fills throwers_ and thrower_of_.
std::size_t LiveEdgeDrawer::count_throws(const WorldBlock& block, std::span<const Cell> senders) {
  constexpr std::size_t kStride = 32;
  const Outlet* outlets = edges_.outlets();
  const Slot* slots = edges_.slots();
  const Slot* poisson = poisson_;
  for (const Cell cell : senders) __builtin_prefetch(outlets + block.node(cell));

  std::array<std::uint64_t, kMostSenders + 1> starts;
  starts[0] = 0;
  for (std::size_t i = 0; i < senders.size(); ++i) {
    const Outlet& outlet = outlets[block.node(senders[i])];
    const std::uint64_t key = block.key(senders[i]);
    throwers_[i] = {key, slots + outlet.first, starts[i], outlet.coins, outlet.board};
    starts[i + 1] = starts[i] + outlet.coins + count_darts(poisson, outlet.eighths, key);
  }

  const std::size_t throws = starts[senders.size()];
  thrower_of_.resize(throws + kStride);
  std::uint8_t* thrower_of = thrower_of_.data();
  for (std::size_t i = 0; i < senders.size(); ++i) {
    // One stride nearly always suffices, and the next sender writes over what was too much.
    std::uint64_t at = starts[i];
    do {
      std::memset(thrower_of + at, static_cast<int>(i), kStride);
    } while ((at += kStride) < starts[i + 1]);
  }
  return throws;
}

std::span<LiveEdge> LiveEdgeDrawer::draw(const WorldBlock& block, std::span<const Cell> senders) {
  const std::size_t throws = count_throws(block, senders);
  live_.resize(throws);
  LiveEdge* live = live_.data();
  const std::uint8_t* thrower_of = thrower_of_.data();
  std::size_t count = 0;
  for (std::size_t i = 0; i < throws; ++i) {
    const std::uint32_t sender = thrower_of[i];
    const Thrower& thrower = throwers_[sender];
    const std::uint64_t turn = i - thrower.first_throw;
    const std::uint64_t random = random_at(thrower.key, turn);
    // A coin is a throw at a board of one slot. The high half picks the slot, the low half within it.
    const std::uint64_t is_dart = -static_cast<std::uint64_t>(turn >= thrower.coins);
    const __uint128_t spot = static_cast<__uint128_t>(random) * (1 + ((thrower.board - 1) & is_dart));
    const Slot& slot =
        thrower.slots[std::min<std::uint64_t>(turn, thrower.coins) + static_cast<std::uint64_t>(spot >> 64)];
    const NodeId target = slot.pick(static_cast<std::uint32_t>(spot >> 32));
    live[count] = {sender, block.cell(target, block.place(senders[sender]))};
    count += target != kNobody ? 1 : 0;
  }
  return {live, count};
}

}  // namespace tcim
