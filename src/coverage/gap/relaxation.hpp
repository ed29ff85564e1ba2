// Bounds how much better than ours any allowed seed set can do on a pool, by the dual of a linear relaxation.
//
// Any mixture of a sample's two linear bounds is a bound too. Summed over the samples, the mixtures give a
// constant and a price for each node, and no seed set beats the constant plus the best prices that fit. So
// every choice of multipliers gives a true bound. Primal-dual passes (Chambolle and Pock, 2011) look for good
// ones, with one MPI_Allreduce of the prices in each. Prices are summed in fixed point and rounded up, so the
// bound is the same on any number of ranks.
//
// The multipliers are floats, but each depends only on its own sample and on figures that all ranks share.
// With a budget, the best prices are a fractional knapsack.
#pragma once

#include "coverage/gap/listed_pool.hpp"

namespace tcim {

struct PassBudget {
  std::size_t passes;
  double target = 0;      // The passes end once the bound is this low.
  bool may_quit = false;  // Whether they also end once the target looks out of reach.
  double negligible = 0;  // They end once several in a row gain less than this.
};

// All ranks make every call together.
class Relaxation {
 public:
  Relaxation(const Problem& problem, const SamplePool& pool, const ReferenceSeeds& reference);

  // What the seeds score on the pool, in samples.
  double score() const { return in_samples(pool_.score); }

  // The least bound that it finds on the weighted sum of differences, in samples.
  double least_bound(const PassBudget& budget);

 private:
  template <class Choose>
  double bound_with(const Choose& choose);
  double bound_of_prices() const;
  double bound_after_prefix(std::size_t seeds);
  double start_passes();
  void move_primal(double step);

  const Problem& problem_;
  ListedPool pool_;
  std::size_t seeds_;
  std::vector<double> weights_;  // For each listed node, its weight under the constraint.

  // For each listed node its price, and after those the constant.
  std::vector<Score> prices_;

  // For each listed node, the fraction of it that is a seed; and twice that, less the fraction before.
  std::vector<double> primal_;
  std::vector<float> extrapolated_;
};

}  // namespace tcim
