#pragma once

#include "coverage/greedy/candidate_gains.hpp"
#include "coverage/greedy/inverted_lists.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

// The samples with a tie, whose gains the model's rule decides. It points into the blocks that it was given.
class TieIndex {
 public:
  // Adds to the gains. Where no tied node is a candidate, only the sure nodes matter: such samples are left
  // in `without_tie`, as SampleBlock::nodes would hold them.
  void add(const SampleBlock& block, CandidateGains& totals, Buffer<std::uint32_t>& without_tie);
  void finish(std::uint32_t candidates);
  std::size_t size() const { return members_.size(); }

  std::size_t ties_of(std::uint32_t candidate) const { return ties_of_[candidate].size(); }

  // Brings the gains up to date with this new seed, which the totals show already.
  void seed(std::uint32_t candidate, CandidateGains& totals);

 private:
  struct Member {
    std::uint32_t candidate;
    std::uint32_t number;  // within the tie
    std::int32_t gain;     // as the totals have it
  };

  struct IndexedTie {
    Tie tie;
    std::uint32_t first_member;
    std::uint32_t members;  // 0 once a sure node is seeded
  };

  void add_tie(std::span<const NodeId> nodes, const Tie& tie, CandidateGains& totals);
  // A first score is no rise.
  void rescore(IndexedTie& indexed, CandidateGains& totals, bool may_rise);

  Buffer<IndexedTie> ties_;
  Buffer<Member> members_;
  InvertedLists ties_of_;
  std::vector<std::uint8_t> seeded_;  // all 0 between calls
  std::vector<std::uint32_t> added_;  // the open members of one tie, by their places among its tied nodes
};

}  // namespace tcim
