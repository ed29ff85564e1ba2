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

#include "base/shared_sums.hpp"
#include "sampling/sample_pool.hpp"

namespace tcim {

// The ceiling is usually this share of the greedy's last gain times weight.
inline constexpr double kShareOfLastRate = 0.7;

// What the relaxation compares all other seed sets with.
struct ReferenceSeeds {
  std::span<const NodeId> seeds;  // In the order picked.
  std::size_t sentinels;          // How many of the first seeds the searches may have ended at.
  double eta;                     // Sets the weights of the samples. With 0, they are all 1.
  double ceiling;  // A node is listed if its count of samples, times its weight, is above this.
};

// This rank's samples, reduced to the listed nodes: the seeds, and the allowed nodes that many samples hold.
// Sample j has two linear upper bounds on its score f(T), net of own seeds. One is the sum of `alone` over
// the nodes of T. The other is `base` plus the sum of `beside`. All ranks make it together.
struct ListedPool {
  static constexpr std::uint32_t kNoSeed = ~std::uint32_t{0};

  // A sample with several listed nodes. Its entries follow those of the row before.
  struct Row {
    static constexpr float base = 1;
    std::uint32_t size : 30 = 0;
    std::uint32_t seeds : 2 = 0;         // How many of our seeds it holds, up to 2.
    std::uint32_t first_seed = kNoSeed;  // The earliest of them, by the order of picking.
    float multiplier = 0;                // The share of the first bound in the mixture of the two.
  };

  struct TieRow : Row {
    float weight = 1;
    float base = 1;
  };

  // An entry has a node's place among the listed ones. In a sample without a tie, that says it all.
  struct PlainEntry {
    using InRow = Row;
    static constexpr float alone = 1;
    static constexpr float beside = 0;
    std::uint32_t place;
  };

  struct TieEntry {
    using InRow = TieRow;
    std::uint32_t place;
    float alone;
    float beside;
  };

  template <class Entry>
  struct Rows {
    Buffer<typename Entry::InRow> rows;
    Buffer<Entry> entries;
    std::array<float, 2> plain_weights{};  // Without a tie, it matters only whether a row holds a seed.

    double weight_of(const Row& row) const { return plain_weights[row.seeds > 0 ? 1 : 0]; }
    double weight_of(const TieRow& row) const { return row.weight; }
  };

  // The samples that one thread has listed.
  struct Part {
    Rows<PlainEntry> plain;
    Rows<TieEntry> ties;
  };

  ListedPool(const Problem& problem, const SamplePool& pool, const ReferenceSeeds& reference);

  std::optional<NodeSet> nodes;
  std::vector<std::uint32_t> seed_numbers;  // For each listed node, its place among the seeds, or kNoSeed.
  double unlisted_rate = 0;                 // No unlisted node has a higher price times weight.
  std::vector<Part> parts;
  // On this rank's samples: for each listed node its price, and after those a constant. They start from the
  // samples that list only one node, and the relaxation adds the rows.
  std::vector<Score> prices;

  // These are over all ranks.
  std::vector<Score> degrees;  // For each listed node, the rows that hold it and at most one seed.
  Score score = 0;             // Of the seeds.
  Score offset = 0;  // The sum of ln(1 + eta * score) / eta, without the samples that sentinels won.
};

// Converts an amount of samples, and never rounds it down.
inline Score rounded_up(double samples) { return static_cast<Score>(samples * kWholeScore) + 1; }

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
  // Calls change(rows, add) for all rows, on all threads, where add(place, amount) raises a price.
  template <class Change>
  void change_prices(const Change& change);
  template <class Choose>
  double bound_with(const Choose& choose);
  double bound_of_prices() const;
  double bound_after_prefix(std::size_t seeds);
  double start_passes();
  void move_primal(double step);

  const Problem& problem_;
  ListedPool pool_;
  SharedSums<Score> own_prices_;
  std::size_t seeds_;
  std::vector<double> weights_;  // For each listed node, its weight under the constraint.

  // For each listed node its price, and after those the constant.
  std::vector<Score> prices_;

  // For each listed node, the fraction of it that is a seed; and twice that, less the fraction before.
  std::vector<double> primal_;
  std::vector<double> next_primal_;
  std::vector<float> extrapolated_;
  double slot_price_ = 0;  // of the last pass
};

}  // namespace tcim
