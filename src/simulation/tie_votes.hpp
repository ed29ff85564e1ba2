#pragma once

#include "base/buffer.hpp"
#include "problem/rival.hpp"
#include "simulation/shares.hpp"

namespace tcim {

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
  std::uint64_t our_share(NodeId node);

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

  void count_senders(NodeId node);
  void count_seeds(NodeId node);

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

}  // namespace tcim
