#pragma once

#include <span>

#include "coverage/greedy/cover_index.hpp"
#include "coverage/greedy/tie_index.hpp"

namespace tcim {

// Keeps the exact marginal gains of some candidates on this rank's samples, as seeds are added.
class GainIndex {
 public:
  // All that it is given but `seeds` must outlive it. `seeds` are those picked so far, all candidates.
  GainIndex(const Problem& problem, std::span<const SampleBlock> blocks, const NodeSet& candidates,
            std::span<const NodeId> seeds, unsigned threads);

  // These take a place among the candidates. A seed's gain is 0.
  Score gain(std::uint32_t place) const;
  bool is_seed(std::uint32_t place) const { return is_seed_[place] != 0; }
  void add_seed(std::uint32_t place);

  // In the order of the candidates.
  Buffer<Score> gains() const;

  // Among these are all candidates whose gains have risen since the last call.
  std::vector<std::uint32_t> take_risen();

 private:
  // A few blocks' worth: small enough for 32-bit places and for the cache. One thread works on it at a time.
  struct Shard {
    CoverIndex covers;
    TieIndex ties;
  };

  const Call& call_;
  Buffer<std::uint8_t> is_seed_;
  PerThread<CandidateGains> parts_;
  std::vector<Shard> shards_;
};

}  // namespace tcim
