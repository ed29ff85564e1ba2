// Incremental forward simulation. A block of worlds keeps a state for each cell (a node in one world). Added
// seeds spread breadth-first, and only through cells to which no earlier seed is nearer. So adding seeds, or
// undoing that, costs only as much as it changes. The same operation scores a seed set, each of its prefixes,
// or one candidate's marginal gain.
#pragma once

#include "simulation/out_edge_draw.hpp"
#include "simulation/simulator.hpp"

namespace tcim {

enum class Side : std::uint32_t { Rival = 0, Ours = 1 };

// The tie rules follow in forward form: what a node records of its nearest seeds, and how added seeds that
// are as near or nearer change that. A state of all zero bytes is a node that nothing has reached.

// A seed's nearness. Every step takes 1 off, so no path is long enough to reach 0.
inline constexpr std::uint32_t kSeedNearness = (std::uint32_t{1} << 31) - 1;

// Where one side wins every tie, the strongest claim takes the whole node: the nearer one, and that side's if
// they are equally near.
template <Side kWinner>
struct Claim {
  std::uint32_t strength;

  static Claim by(Side side, std::uint32_t nearness) { return {nearness << 1 | (side == kWinner ? 1U : 0U)}; }
  bool reached() const { return strength != 0; }
  std::uint32_t steps() const { return kSeedNearness - (strength >> 1); }
  std::uint64_t our_share() const {
    return ((kWinner == Side::Ours ? strength : ~strength & (reached() ? 1U : 0U)) & 1) * kWholeNode;
  }
};

// Under Distance and Wave a node is split by a vote.
struct Vote {
  std::uint32_t nearness;
  std::uint32_t voters;
  std::uint64_t for_us;  // kWholeNode for each voter that is wholly ours

  static Vote of_seed(Side side) { return {kSeedNearness, 1, side == Side::Ours ? kWholeNode : 0}; }
  bool reached() const { return nearness != 0; }
  std::uint32_t steps() const { return kSeedNearness - nearness; }
  std::uint64_t our_share() const { return for_us / std::max<std::uint32_t>(voters, 1); }
};

// A voting model keeps a 64-bit inbox for each node that the new seeds reach. The node receives a message
// from each live in-neighbour that is one step nearer to them, and then turns its inbox into a message of its
// own.

// The voters are the nearest seeds. Inbox and message have one bit for each new seed among them.
struct DistanceVoting {
  static constexpr std::size_t kSeedsAtOnce = 64;

  static std::uint64_t inbox_of_seed(std::size_t index) { return std::uint64_t{1} << index; }

  static void receive(Vote& vote, std::uint64_t& inbox, std::uint64_t message, std::size_t /*sender*/,
                      Side side) {
    const auto new_voters = static_cast<std::uint32_t>(std::popcount(message & ~inbox));
    inbox |= message;
    vote.voters += new_voters;
    vote.for_us += side == Side::Ours ? new_voters * kWholeNode : 0;
  }

  static std::uint64_t message(const Vote& /*before*/, const Vote& /*now*/, std::uint64_t inbox) {
    return inbox;
  }
};

// The voters are the live in-neighbours one step nearer to the seeds, each with its own share. The inbox
// names the last sender, since a live edge may be drawn twice.
struct WaveVoting {
  static constexpr std::size_t kSeedsAtOnce = SIZE_MAX;

  static std::uint64_t inbox_of_seed(std::size_t /*index*/) { return 0; }

  static void receive(Vote& vote, std::uint64_t& inbox, std::uint64_t message, std::size_t sender,
                      Side /*side*/) {
    if (inbox == sender + 1) return;
    inbox = sender + 1;
    vote.voters += static_cast<std::uint32_t>(message & 1);
    vote.for_us += message >> 1;
  }

  // A node that came nearer is a new voter, marked by the lowest bit. Any other has already voted at its
  // out-neighbours, and sends only the rise in its share.
  static std::uint64_t message(const Vote& before, const Vote& now, std::uint64_t /*inbox*/) {
    if (now.nearness != before.nearness) return now.our_share() << 1 | 1;
    return (now.our_share() - before.our_share()) << 1;
  }
};

// What an addition changed, over the worlds of the block.
struct Change {
  std::uint64_t won = 0;      // the rise in our shares, in units of 1 / kWholeNode
  std::uint64_t reached = 0;  // cells that nothing had reached before
  // Where the rival was added: the most by which rounding can lower our shares, whatever seeds we add.
  std::uint64_t rounding = 0;
};

class Cascade {
 public:
  // `model` names a built-in model. Blocks will hold up to 2^width_bits worlds.
  static std::unique_ptr<Cascade> make(const OutEdges& edges, std::string_view model, unsigned width_bits);

  // The most memory that a reached cell takes under any model: its state and its entry in the undo log.
  static constexpr double kMostBytesPerCell = 64;

  virtual ~Cascade() = default;

  // The size of a block's states, and of the working memory that the cascade needs if it reaches every cell.
  virtual std::size_t states_bytes() const = 0;
  virtual std::size_t scratch_bytes() const = 0;

  // Switches to another block. Its `states` must be zero bytes, or as an earlier visit left them.
  virtual void enter(const WorldBlock& block, std::byte* states) = 0;

  // `seeds` are distinct, and not seeds yet. The rival's are added before any of ours.
  virtual Change add(std::span<const NodeId> seeds, Side side) = 0;

  // undo(mark()) takes back all that was added in between; undo(0), all since enter().
  virtual std::size_t mark() const = 0;
  virtual void undo(std::size_t mark) = 0;

  // Fills `adopters` with the nodes reached since enter().
  virtual void list_adopters(Buffer<Adopter>& adopters) const = 0;
};

}  // namespace tcim
