#include "simulation/tie_votes.hpp"

#include <algorithm>

namespace tcim {
namespace {

void keep_distinct(std::vector<NodeId>& nodes) {
  if (nodes.size() == 1) return;
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

}  // namespace

// A depth-first search, in which a node waits until all its senders have their shares.
std::uint64_t TieVotes::our_share(NodeId node) {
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

void TieVotes::count_senders(NodeId node) {
  std::uint64_t for_us = 0;
  for (const NodeId sender : senders_)
    for_us += sender != node ? nodes_[sender].our_share : rival_.contains(node) ? 0 : kWholeNode;
  nodes_[node].our_share = for_us / senders_.size();
}

void TieVotes::count_seeds(NodeId node) {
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

}  // namespace tcim
