// Scores lists of seeds, and every prefix of each, in one pass over fresh samples. All lists see the same
// samples, so the difference of two has a standard error of its own. No sample is kept.
#pragma once

#include "problem/answer.hpp"
#include "sampling/parallel_sampler.hpp"

namespace tcim {

// In nodes, or in value.
struct Estimate {
  double mean = 0;
  double standard_error = 0;
};

// All ranks make each call together, and get the same figures.
class ListScorer {
 public:
  using List = std::vector<NodeId>;  // of distinct nodes, none of them the rival's

  // How the samples that count are divided, as in SampleTotals.
  struct Totals {
    Estimate won;
    Estimate unwon_before;
    Estimate unwon;
  };

  // The `fixed_seeds` must be in every prefix that is asked for. Searches end there, which is quicker.
  ListScorer(const Problem& problem, std::vector<List> lists, std::uint64_t stream_key,
             std::span<const NodeId> fixed_seeds = {}, const Grouping* grouping = nullptr);

  // Scores the first samples of the stream, which the caller holds already.
  void start_with(const SamplePool& pool);

  // Draws and scores more, until there are that many in all.
  void grow_to(std::uint64_t samples, std::string_view phase);
  std::uint64_t samples() const { return samples_; }

  // Gains are net of the own seeds.
  double samples_won(std::size_t list) const { return in_samples(static_cast<Score>(total_of(list))); }
  Estimate gain(std::size_t list) const { return estimate(total_of(list), product_of(list, list)); }
  Estimate difference(std::size_t list, std::size_t lesser) const;
  // The gain of the first 1, 2, ... seeds.
  std::vector<Estimate> curve(std::size_t list) const;
  Totals totals(std::size_t list) const;
  // Sets the gains, their error and their number of samples, from the first list.
  void fill_in(Answer& answer) const;

  // With a `grouping`: one group's part of the first list's figures, by the samples' roots.
  struct GroupPart {
    double won;
    double unwon;
    double gain;
  };
  GroupPart part_of(std::size_t group) const;

 private:
  class Tally;
  // Where a node stands in one list.
  struct Entry {
    std::uint32_t list;
    std::uint32_t place;
  };

  // The sums over the samples lie in one array. For each seed of each list, it has what that seed adds to the
  // score and to its square. Then it has the product of each two lists' scores, and two sums of all samples.
  std::size_t rise_at(Entry entry) const { return 2 * (first_seeds_[entry.list] + entry.place); }
  std::size_t product_at(std::size_t one, std::size_t other) const {
    return 2 * first_seeds_.back() + std::max(one, other) * (std::max(one, other) + 1) / 2 +
           std::min(one, other);
  }
  std::size_t own_score_at() const { return product_at(own_list() + 1, 0); }
  std::size_t counted_at() const { return own_score_at() + 1; }
  // At the end, each group has three: the samples that count, the own seeds' score, and the first list's
  // gain.
  std::size_t group_at(std::size_t group) const { return counted_at() + 1 + 3 * group; }
  // Among the products, the score of the own seeds counts as that of one more list.
  std::size_t own_list() const { return lists_.size(); }

  void add_up(PerThread<Tally>& tallies);
  Total total_of(std::size_t list) const;
  Total product_of(std::size_t one, std::size_t other) const { return sums_[product_at(one, other)]; }
  Estimate estimate(Total sum, Total squares) const;

  const Problem& problem_;
  const std::vector<List> lists_;
  const std::uint64_t stream_key_;
  const Grouping* const grouping_;
  const NodeSet own_;
  const NodeSet listed_;                     // the nodes of all lists, and the own seeds
  std::vector<std::size_t> first_seeds_{0};  // of each list, if the lists were joined
  std::vector<std::vector<Entry>> entries_;  // for each of listed_
  std::optional<ParallelSampler> sampler_;
  std::vector<Total> sums_;
  std::uint64_t samples_ = 0;
};

}  // namespace tcim
