// Where influence is high, many samples hold the same giant part of the graph, and the first seed wins nearly
// all of those. Such seeds, the sentinels, are picked ahead on a small pilot sample. A search then ends when
// it meets one, and its sample is only counted (after Guo, Wang, Wei and Chen's HIST, SIGMOD 2020).
//
// The pilot has a random stream of its own and looks only at its own samples. So the sentinels are
// independent of all other samples, and the same on any number of ranks.
//
// Sentinels do not weaken a guarantee, because the result is checked. No k seeds score more than a prefix of
// ours that has all sentinels, plus the k largest marginal gains after it. The least of these bounds counts,
// over about 50 evenly spaced prefixes. TCIM's proof needs only that the seeds reach 1 - 1/e of it, and
// OPIM-C's certificate uses it. The samples show only the sentinels' total gain, so a smaller pool estimates
// each one's part.
#pragma once

#include "sampling/resumable_sampler.hpp"

namespace tcim {

// A long job can afford a pilot that tells near equals apart, and that finds rarer giant samples.
enum class Pilot { Quick, Thorough };

class Sentinels {
 public:
  // Runs the pilot, on at most `most_samples` for each sentinel, and makes the sampler's searches end at
  // those that it finds. It finds none where no seed dominates. Those that are `given` come first.
  Sentinels(const Problem& problem, ResumableSampler& sampler, Pilot pilot, std::uint64_t most_samples,
            std::span<const NodeId> given = {});

  std::span<const NodeId> nodes() const { return std::span(found_).first(in_use_); }

  // Makes the sampler's searches end at so many of those that the pilot found.
  void use_first(std::size_t count);

  // Whether a pool of this size would be small even without the last sentinel.
  bool last_is_cheap_to_drop(double samples) const;

  // Calls `attempt`, which grows the `pools` and picks seeds, until it accepts its result or there are no
  // sentinels. After each other call, it drops the last sentinel and empties the pools.
  void retry_until_accepted(std::initializer_list<SamplePool*> pools, const std::function<bool()>& attempt);

  // Samples that end at any sentinel show only what all sentinels gain together. This splits that total among
  // the first of the `gains`, in the proportions that a smaller draw shows.
  void split_gain(std::uint64_t most_samples, std::span<double> gains) const;

 private:
  const Problem& problem_;
  ResumableSampler& sampler_;

  std::vector<NodeId> found_;
  std::size_t in_use_ = 0;
  // For each, the mean size of a sample that ends only at those before it.
  std::vector<double> words_without_;
};

}  // namespace tcim
