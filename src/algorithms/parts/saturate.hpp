// Raises the worst of several shares on fixed pools. That is not submodular, so the greedy runs on sums that
// are, and the best of all its seed sets is kept.
#pragma once

#include "algorithms/parts/parts.hpp"
#include "coverage/greedy/several_pools.hpp"

namespace tcim {

class Saturate {
 public:
  struct Candidate {
    Seeds seeds;
    std::vector<double> scores;  // On each pool, in samples.
    double total = 0;            // The sum of the shares of the parts that are no groups.
  };

  // The parts are scenarios; or groups, and then the whole question. All seed sets begin with the
  // `sentinels`.
  Saturate(std::span<const Part> parts, std::span<const SamplePool> pools, std::span<const NodeId> sentinels);

  // How many of the first parts have a share to raise.
  std::size_t rows() const { return rows_; }
  double share(std::size_t part, double score) const { return scales_[part].base + added(part, score); }
  double added(std::size_t part, double score) const { return scales_[part].per_sample * score; }
  double standard_error(std::size_t part, double score) const;
  double worst_of(const Candidate& candidate) const {
    return shortfall(candidate, std::vector<double>(rows_));
  }

  // Multiplicative weights: the plain greedy on a weighted sum, after which the weights of the parts that
  // fell behind rise. Returns the mean of the later half of the rounds' weights, which sum to 1.
  std::vector<double> balance(int rounds);

  // Saturate (Krause, McMahan, Guestrin and Gupta, JMLR 2008) with no extra seeds: the greedy on the sum of
  // the shares, each truncated at a level on which it bisects. Returns the best of all sets so far. Call
  // balance() first.
  Candidate raise_worst(int steps);

  // The set with the largest total whose shares are so many standard errors above the `least` one; or else
  // the nearest. Call balance() first.
  Candidate meet(double least, double errors, int steps);

 private:
  struct Scale {
    double base;  // The share with no new seeds.
    double per_sample;
    double varying;  // With no new seeds, the score whose noise is that of the share.
    double sign;     // Whether new seeds raise or lower that score.
  };

  // The least of each share minus its level.
  double shortfall(const Candidate& candidate, std::span<const double> levels) const;
  Candidate scored(Seeds seeds);
  const Candidate& pick(std::span<const double> weights, std::span<const double> levels,
                        double weight_of_total);
  const Candidate& best_for(std::span<const double> levels, double enough) const;

  std::span<const Part> parts_;
  std::span<const SamplePool> pools_;
  std::span<const NodeId> sentinels_;
  std::size_t rows_;
  std::vector<Scale> scales_;
  SeveralPools greedy_;
  std::vector<Candidate> candidates_;
  double usual_gain_ = 0;  // About what seeds add to the worst shares.
  double highest_level_ = INFINITY;
};

}  // namespace tcim
