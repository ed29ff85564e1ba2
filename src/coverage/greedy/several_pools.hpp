// The greedy over several pools at once, on one index that serves any number of runs.
#pragma once

#include "coverage/greedy/greedy.hpp"
#include "coverage/greedy/lazy_index.hpp"

namespace tcim {

// All ranks make every call together. Scores are in samples, and net of the own seeds.
class SeveralPools {
 public:
  // A score s on a pool adds truncated * min(s, level) + plain * s. Any sum of those is monotone and
  // submodular.
  struct Term {
    double truncated = 0;
    double level = 0;
    double plain = 0;
  };

  // Each pool has the problem that it was drawn for, and all have one constraint. They must outlive this.
  SeveralPools(std::vector<const Problem*> problems, std::span<const SamplePool> pools);

  // The greedy's seeds for the sum of these terms, one for each pool.
  std::vector<NodeId> pick(std::span<const Term> terms, std::span<const NodeId> first_seeds);

  // What these seeds score on each pool.
  std::vector<double> scores_of(std::span<const NodeId> seeds);

 private:
  class Gains;

  const Problem& problem_;
  std::span<const SamplePool> pools_;
  unsigned threads_;
  std::vector<std::optional<LazyIndex>> indexes_;
  std::optional<NodeSet> listed_;  // The nodes that any pool of any rank holds, but no own seed.
  Buffer<std::uint64_t> counts_;   // For each, this rank's samples that hold it.
};

}  // namespace tcim
