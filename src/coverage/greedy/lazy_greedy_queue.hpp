// The largest marginal gains over all ranks, found lazily.
//
// Gains fall as seeds are added, so an old gain bounds the new one. After each seed, MPI_Allreduce sums the
// gains of a few leaders only. All other candidates wait in a heap under their old gains, and join the
// leaders when one of those could count. Rounding, or a rule that is not submodular, may lift a gain: the
// rank that sees that has the candidate join too. So the answers are always those of the whole vector.
#pragma once

#include <vector>

#include "cluster/cluster.hpp"
#include "coverage/greedy/gain_index.hpp"
#include "coverage/greedy/greedy.hpp"

namespace tcim {

// All ranks make every call together, and hold the same lists.
class LazyGreedyQueue {
 public:
  // `weights` has one for each candidate, or is empty if all are 1.
  LazyGreedyQueue(Cluster& cluster, GainIndex& index, std::vector<double> weights = {});

  // The best `count` candidates that are not seeds, or all of them; the least comes last.
  std::span<const RankedGain> best(std::size_t count);

  // Makes the candidate a seed, and returns what it gained.
  Score seed(std::uint32_t place);

 private:
  RankedGain ranked(std::uint32_t place, Score gain) const {
    return {gain, place, static_cast<double>(gain) * (weights_.empty() ? 1 : weights_[place])};
  }

  void refresh();
  void take_from_heap(std::uint32_t place);
  bool heap_could_beat(const RankedGain& other);
  void keep_best(std::size_t count);
  std::uint64_t reduce_leaders_from(std::size_t first, std::uint64_t also_summed = 0);

  Cluster& cluster_;
  GainIndex& index_;
  std::vector<double> weights_;
  bool is_fresh_ = true;
  std::vector<RankedGain> leaders_;
  Buffer<RankedGain> heap_;     // an entry counts only while waiting_at_ agrees with it
  Buffer<Score> waiting_at_;    // for each candidate: the gain under which it waits in the heap, if it does
  Buffer<Score> own_reported_;  // for each candidate: this rank's part of the gain that was last summed
  std::vector<Score> summed_;
};

}  // namespace tcim
