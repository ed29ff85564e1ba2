#pragma once

#include <deque>
#include <span>

#include "selection/greedy/cover_index.hpp"
#include "selection/greedy/tie_index.hpp"

namespace tcim {

// Keeps the exact marginal gains of some candidates on this rank's samples, as seeds are added.
class GainIndex {
 public:
  // The `candidates` and `blocks` must outlive it. `seeds` are those picked so far, all candidates.
  // `between_blocks` may throw, to stop a long build.
  GainIndex(
      const TieRule& rule, std::span<const SampleBlock> blocks, const NodeSet& candidates,
      std::span<const NodeId> seeds, const std::function<void()>& between_blocks = [] {});

  // In the order of the candidates; 0 for a seed.
  std::span<const Score> gains() const { return totals_.gains; }

  bool is_seed(NodeId candidate) const {
    return totals_.is_seed[totals_.candidates.place_of(candidate)] != 0;
  }
  void add_seed(NodeId candidate);

 private:
  // A few blocks' worth: small enough for 32-bit places and for the cache.
  struct Shard {
    explicit Shard(const TieRule& rule) : ties(rule) {}
    CoverIndex covers;
    TieIndex ties;
  };

  CandidateGains totals_;
  std::deque<Shard> shards_;
};

// Scores a fixed list of distinct seeds on any samples.
class SeedScorer {
 public:
  SeedScorer(const Problem& problem, std::span<const NodeId> seeds);

  // What each seed adds to those before it, on these blocks alone.
  std::vector<Score> gains(
      std::span<const SampleBlock> blocks, const std::function<void()>& between_blocks = [] {}) const;

 private:
  const TieRule& rule_;
  std::vector<NodeId> seeds_;
  NodeSet seed_set_;
};

}  // namespace tcim
