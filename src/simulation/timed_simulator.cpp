// Finds the earliest claims along the live edges of one world, by delta-stepping (Meyer and Sanders, 2003).
// All claims that are less than delta later than the earliest draw their edges together, and a node
// sends again if a better claim reaches it. So added seeds spread only where they change something.
#include "base/simd.hpp"
#include "simulation/out_edge_draw.hpp"
#include "simulation/simulator.hpp"

namespace tcim {
namespace {

void keep_distinct(std::vector<NodeId>& nodes) {
  if (nodes.size() == 1) return;
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

// Our share of each node of one world, under Distance or Wave, where edges take time. It records who reached
// each node first, and works out a share only when asked, backwards along those edges.
class TieVotes {
 public:
  static constexpr double kMostBytesPerNode = 64;

  // Under Distance the voters are the nearest seeds, and under Wave the in-neighbours that arrive first.
  TieVotes(const Rival& rival, bool seeds_vote)
      : rival_(rival), seeds_vote_(seeds_vote), nodes_(rival.graph_nodes()) {}

  // Starts another world. `reached` are the nodes that were heard of in the last.
  void clear(std::span<const NodeId> reached) {
    for (const NodeId node : reached) nodes_[node].last_arrival = 0;
    arrivals_.resize(1);
  }

  // Arrivals may come in any order, and repeat. A seed is its own sender.
  void hear(NodeId node, std::uint64_t time, NodeId sender) {
    Node& heard = nodes_[node];
    if (heard.last_arrival != 0 && time > heard.time) return;
    arrivals_.push_back({sender, time == heard.time ? heard.last_arrival : 0});
    heard.time = time;
    heard.last_arrival = static_cast<std::uint32_t>(arrivals_.size() - 1);
  }

  // Call this after the last arrival, and before asking for shares.
  void recount() {
    ++count_;
    seeds_.clear();
  }

  // Of a node that was reached, in units of 1 / kWholeNode.
  // A depth-first search, in which a node waits until all its senders have their shares.
  std::uint64_t our_share(NodeId node) {
    for (waiting_.assign(1, node); !waiting_.empty();) {
      const NodeId next = waiting_.back();
      const std::size_t waiting = waiting_.size();
      if (nodes_[next].count != count_) {
        senders_.clear();
        for (std::uint32_t i = nodes_[next].last_arrival; i != 0; i = arrivals_[i].earlier) {
          const NodeId sender = senders_.emplace_back(arrivals_[i].sender);
          if (sender != next && nodes_[sender].count != count_) waiting_.push_back(sender);
        }
        if (waiting_.size() > waiting) continue;
        keep_distinct(senders_);
        seeds_vote_ ? count_seeds(next) : count_senders(next);
        nodes_[next].count = count_;
      }
      waiting_.pop_back();
    }
    return nodes_[node].our_share;
  }

 private:
  struct Arrival {
    NodeId sender;
    std::uint32_t earlier;  // The one before it at the same node and time, or 0.
  };
  struct Node {
    std::uint64_t time;
    std::uint64_t count;  // What follows holds only while this is count_.
    std::uint64_t our_share;
    std::uint32_t last_arrival;
    std::uint32_t nearest_seeds;  // Where seeds_ has their number, and then themselves.
  };

  void count_senders(NodeId node) {
    std::uint64_t for_us = 0;
    for (const NodeId sender : senders_)
      for_us += sender != node ? nodes_[sender].our_share : rival_.contains(node) ? 0 : kWholeNode;
    nodes_[node].our_share = for_us / senders_.size();
  }

  void count_seeds(NodeId node) {
    Node& own = nodes_[node];
    if (senders_.size() == 1 && senders_[0] != node) {
      own.nearest_seeds = nodes_[senders_[0]].nearest_seeds;
      own.our_share = nodes_[senders_[0]].our_share;
      return;
    }
    voters_.clear();
    for (const NodeId sender : senders_) {
      if (sender == node) {
        voters_.push_back(node);
      } else {
        const NodeId* const list = &seeds_[nodes_[sender].nearest_seeds];
        voters_.insert(voters_.end(), list + 1, list + 1 + *list);
      }
    }
    keep_distinct(voters_);
    own.nearest_seeds = static_cast<std::uint32_t>(seeds_.size());
    seeds_.push_back(static_cast<NodeId>(voters_.size()));
    seeds_.append(voters_);
    const auto ours = std::ranges::count_if(voters_, [&](NodeId seed) { return !rival_.contains(seed); });
    own.our_share = ours * kWholeNode / voters_.size();
  }

  const Rival& rival_;
  bool seeds_vote_;
  Buffer<Node> nodes_;
  Buffer<Arrival> arrivals_;
  Buffer<NodeId> seeds_;
  std::uint64_t count_ = 0;
  std::vector<NodeId> waiting_;
  std::vector<NodeId> senders_;
  std::vector<NodeId> voters_;
};

bool splits_ties(const Question& question) {
  return !question.rival.empty() &&
         (question.identity.model == "distance" || question.identity.model == "wave");
}

class TimedSimulator : public Simulator {
 public:
  // A node's claim and its entry as an adopter, and a claim or two that are waiting.
  static constexpr double kMostBytesPerNode = 84;

  TimedSimulator(const OutEdges& edges, const Question& question)
      : question_(question), edges_(edges), drawer_(edges), standing_(edges.nodes()) {
    if (splits_ties(question)) votes_.emplace(question.rival, question.identity.model == "distance");
  }

 private:
  // Of claims that arrive together, the stronger stands. Its lowest bit is 1 for our side. Where ties are
  // split, ours is the stronger, and so marks the nodes of which we have any share.
  using Strength = std::uint32_t;

  struct Claim {
    std::uint64_t time;
    NodeId node;
    Strength strength;
  };

  // The claim that stands at a node. Zero bytes mean that there is none.
  struct Standing {
    std::uint64_t earliness;  // Timing::kNever less its time.
    std::uint64_t strength;

    static Standing of(const Claim& claim) { return {Timing::kNever - claim.time, claim.strength}; }

    // It has no branch, because nothing predicts its outcome.
    unsigned beats(const Standing& other) const {
      return earliness + (strength > other.strength ? 1 : 0) > other.earliness ? 1 : 0;
    }
  };

  void enter(std::uint64_t stream_key, std::uint64_t world, std::span<const NodeId> removed) override {
    // The removed nodes were never reached, but may have been heard of.
    reached_.append(std::exchange(removed_, removed));
    for (const NodeId node : reached_) standing_[node] = {};
    for (const NodeId node : removed)
      standing_[node] = Standing::of({0, node, ~Strength{0}});  // No claim beats it.
    if (votes_) votes_->clear(reached_);
    reached_.clear();
    ours_ = 0;
    world_ = {stream_key, {world, world + 1}, 0};
    spread_from(question_.rival.seeds_in(random_at(stream_key, world), removed, rival_seeds_), false);
  }

  Holdings add(std::span<const NodeId> seeds) override {
    if (!question_.timing.starts_too_late()) spread_from(seeds, true);
    std::uint64_t ours = ours_ * kWholeNode;
    if (votes_ && ours > 0) {
      votes_->recount();
      ours = 0;
      for (const NodeId node : reached_) ours += our_share(node);
    }
    return {ours, reached_.size() * kWholeNode - ours};
  }

  std::uint64_t our_share(NodeId node) {
    return standing_[node].strength % 2 == 0 ? 0 : votes_ ? votes_->our_share(node) : kWholeNode;
  }

  std::span<const Adopter> adopters() override {
    adopters_.clear();
    for (const NodeId node : reached_)
      adopters_.push_back({node, Timing::kNever - standing_[node].earliness, our_share(node)});
    return adopters_;
  }

  void spread_from(std::span<const NodeId> seeds, bool are_ours) {
    arrivals_.clear();
    const Strength strength = are_ours ? 1 : question_.identity.model == "rival-wins" ? 2 : 0;
    for (const NodeId node : seeds) {
      arrivals_.push_back({are_ours ? question_.timing.start : 0, node, strength});
      if (votes_) votes_->hear(node, arrivals_[arrivals_.size() - 1].time, node);
    }
    with_simd([&] {
      for (receive(); !waiting_.empty();) {
        take_senders();
        for (std::size_t first = 0; first < senders_.size(); first += OutEdgeDraw::kMostSenders) {
          send(first, std::min(senders_.size() - first, OutEdgeDraw::kMostSenders));
          receive();
        }
      }
    });
  }

  // Moves the earliest of the waiting claims to due_, and drops those that have been beaten.
  void take_senders() {
    // A smaller delta makes the rounds narrow, and a larger one makes more nodes send twice.
    const std::uint64_t delta = 2 * edges_.mean_length();
    const std::uint64_t end = std::ranges::min(waiting_, {}, &Claim::time).time + 2 * delta;
    due_.resize(waiting_.size());
    senders_.resize(waiting_.size());
    const Standing* const standing = standing_.data();
    const std::uint64_t last = last_;
    std::size_t due = 0;
    std::size_t later = 0;
    for (const Claim claim : waiting_) {
      due_[due] = waiting_[later] = claim;
      senders_[due] = claim.node;
      const unsigned sends = ~standing[claim.node].beats(Standing::of(claim)) & (claim.time < last ? 1U : 0U);
      const unsigned is_due = claim.time < end ? 1 : 0;
      due += sends & is_due;
      later += sends & ~is_due;
    }
    senders_.resize(due);
    waiting_.resize(later);
  }

  void send(std::size_t first, std::size_t count) {
    const std::span<const LiveOutEdge> live = drawer_.draw(world_, {&senders_[first], count});
    arrivals_.resize(live.size());
    const OutEdges::Arc* const arcs = edges_.arcs();
    const auto arc_of = [&](LiveOutEdge edge) {
      return arcs + edges_.layouts()[senders_[first + edge.sender]].offset + edge.target;
    };
    for (const LiveOutEdge edge : arcs != nullptr ? live : live.first(0)) __builtin_prefetch(arc_of(edge));
    std::size_t in_time = 0;
    for (const LiveOutEdge edge : live) {
      const Claim& sender = due_[first + edge.sender];
      const OutEdges::Arc arc = arcs != nullptr ? *arc_of(edge) : OutEdges::Arc{edge.target, 1};
      const std::uint64_t time = sender.time + 2 * std::uint64_t{arc.length};
      arrivals_[in_time] = {time, arc.target, sender.strength};
      if (votes_ && time <= last_) votes_->hear(arc.target, time, sender.node);
      __builtin_prefetch(&standing_[arc.target], 1);
      in_time += time <= last_ ? 1 : 0;
    }
    arrivals_.resize(in_time);
  }

  void receive() {
    reached_.reserve(reached_.size() + arrivals_.size());
    waiting_.reserve(waiting_.size() + arrivals_.size());
    NodeId* reached = reached_.end();
    Claim* waiting = waiting_.end();
    Standing* const standing = standing_.data();
    std::uint64_t ours = ours_;
    for (const Claim claim : arrivals_) {
      const Standing before = standing[claim.node];
      const std::uint64_t wins = Standing::of(claim).beats(before);
      const Standing now{std::max(before.earliness, Timing::kNever - claim.time),
                         before.strength ^ ((before.strength ^ claim.strength) & -wins)};
      standing[claim.node] = now;
      ours += now.strength % 2 - before.strength % 2;
      *waiting = claim;
      waiting += wins;
      *reached = claim.node;
      reached += before.earliness == 0 ? 1 : 0;
    }
    ours_ = ours;
    reached_.resize(reached - reached_.data());
    waiting_.resize(waiting - waiting_.data());
  }

  const Question& question_;
  const std::uint64_t last_ = question_.timing.last;
  const OutEdges& edges_;
  OutEdgeDraw drawer_;
  std::optional<TieVotes> votes_;
  std::vector<NodeId> rival_seeds_;
  std::span<const NodeId> removed_;
  WorldBlock world_;

  Buffer<Standing> standing_;  // For each node.
  Buffer<NodeId> reached_;
  std::uint64_t ours_ = 0;
  Buffer<Claim> waiting_;
  Buffer<Claim> due_;
  Buffer<NodeId> senders_;
  Buffer<Claim> arrivals_;
  Buffer<Adopter> adopters_;
};

}  // namespace

SimulatorPlan plan_timed_simulator(const GraphData& graph, const Question& question) {
  return SimulatorPlan::of<TimedSimulator, OutEdges>(
      graph, question,
      TimedSimulator::kMostBytesPerNode + (splits_ties(question) ? TieVotes::kMostBytesPerNode : 0),
      question.timing.has_lengths);
}

}  // namespace tcim
