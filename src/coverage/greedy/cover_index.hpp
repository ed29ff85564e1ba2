#pragma once

#include "coverage/greedy/candidate_gains.hpp"
#include "coverage/greedy/inverted_lists.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

// The samples without a tie: plain set cover. A sample that a seed has won is left out, and one with a
// single candidate is no more than a part of its gain, so only a small part of the pool is indexed.
class CoverIndex {
 public:
  // Between them, these two add to the gains. `scratch` is reused from block to block.
  void add(std::span<const std::uint32_t> samples, CandidateGains& totals, Buffer<std::uint32_t>& scratch);
  void finish(CandidateGains& totals);
  std::size_t size() const { return members_.size(); }

  std::size_t samples_of(std::uint32_t candidate) const { return samples_of_[candidate].size(); }

  // Takes from the gains what this new seed has won.
  void seed(std::uint32_t candidate, CandidateGains& totals);

 private:
  Buffer<std::uint32_t> members_;  // each sample's candidates by their places, as lists of words
  InvertedLists samples_of_;
};

}  // namespace tcim
