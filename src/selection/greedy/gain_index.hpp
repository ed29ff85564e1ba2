#pragma once

#include <deque>
#include <span>

#include "selection/greedy/cover_index.hpp"
#include "selection/greedy/tie_index.hpp"

namespace tcim {

// Keeps the exact marginal gains of some candidates on this rank's samples, as seeds are added.
class GainIndex {
 public:
  // All that it is given but `seeds` must outlive it. `seeds` are those picked so far, all candidates.
  GainIndex(TieScorer& scorer, const Call& call, std::span<const SampleBlock> blocks,
            const NodeSet& candidates, std::span<const NodeId> seeds);

  // In the order of the candidates; 0 for a seed.
  std::span<const Score> gains() const { return totals_.gains; }

  // Both take a place among the candidates.
  bool is_seed(std::uint32_t place) const { return totals_.is_seed[place] != 0; }
  void add_seed(std::uint32_t place);

  // Among these are all candidates whose gains have risen since the last call.
  std::vector<std::uint32_t> take_risen() { return std::exchange(totals_.risen, {}); }

 private:
  // A few blocks' worth: small enough for 32-bit places and for the cache.
  struct Shard {
    explicit Shard(TieScorer& scorer) : ties(scorer) {}
    CoverIndex covers;
    TieIndex ties;
  };

  const Call& call_;
  CandidateGains totals_;
  std::deque<Shard> shards_;
};

// Scores a fixed list of distinct seeds on any samples.
class SeedScorer {
 public:
  // Net of the own seeds, or of those `before`.
  SeedScorer(const Problem& problem, std::span<const NodeId> seeds)
      : SeedScorer(problem, seeds, problem.question.own) {}
  SeedScorer(const Problem& problem, std::span<const NodeId> seeds, std::span<const NodeId> before);

  // What each seed adds to those before it, on these blocks alone.
  std::vector<Score> gains(std::span<const SampleBlock> blocks);

 private:
  const Call& call_;
  TieScorer scorer_;
  std::span<const NodeId> before_;
  std::vector<NodeId> seeds_;
  NodeSet seed_set_;
};

}  // namespace tcim
