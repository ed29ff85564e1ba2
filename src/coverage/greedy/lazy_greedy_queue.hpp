// The largest marginal gains over all ranks, found lazily.
//
// Gains fall as seeds are added, so an old gain bounds the new one. After each seed, MPI_Allreduce sums the
// gains of a few leaders only. All other candidates wait in a heap under their old gains, and join the
// leaders when one of those could count. Rounding, or a rule that is not submodular, may lift a gain: the
// rank that sees that has the candidate join too. So the answers are always those of the whole vector.
#pragma once

#include "coverage/greedy/gain_index.hpp"
#include "coverage/greedy/greedy.hpp"

namespace tcim {

inline constexpr Score kNotWaiting = std::numeric_limits<Score>::min();
constexpr RankedGain kLeast{kNotWaiting, 0, std::numeric_limits<double>::lowest()};

// Enough that most iterations need one reduction, and few enough that it costs no more than its latency.
inline constexpr std::size_t kUsualLeaders = 64;

inline constexpr auto kBetterFirst = [](const RankedGain& a, const RankedGain& b) { return a.beats(b); };
inline constexpr auto kBestOnTop = [](const RankedGain& a, const RankedGain& b) { return b.beats(a); };

// All ranks make every call together, and hold the same lists.
class LazyGreedyQueue {
 public:
  // `weights` has one for each candidate, or is empty if all are 1.
  LazyGreedyQueue(Cluster& cluster, GainIndex& index, std::vector<double> weights = {})
      : cluster_(cluster), index_(index), weights_(std::move(weights)) {
    own_reported_ = index.gains();
    waiting_at_.append(own_reported_);
    cluster.sum(waiting_at_);
    heap_.reserve(waiting_at_.size());
    for (std::uint32_t place = 0; place < waiting_at_.size(); ++place) {
      if (index.is_seed(place)) waiting_at_[place] = kNotWaiting;
      if (!index.is_seed(place)) heap_.push_back(ranked(place, waiting_at_[place]));
    }
    std::make_heap(heap_.begin(), heap_.end(), kBestOnTop);
    index.take_risen();
  }

  // The best `count` candidates that are not seeds, or all of them; the least comes last.
  std::span<const RankedGain> best(std::size_t count) {
    refresh();
    const auto last = [&] {
      return leaders_.begin() + static_cast<std::ptrdiff_t>(std::min(count, leaders_.size())) - 1;
    };
    const std::size_t usual = std::max(count, kUsualLeaders);
    for (std::size_t batch = usual;; batch *= 2) {
      if (leaders_.size() > 2 * usual) keep_best(usual);
      if (!leaders_.empty()) std::nth_element(leaders_.begin(), last(), leaders_.end(), kBetterFirst);
      const RankedGain bar = leaders_.size() < count ? kLeast : *last();
      if (!heap_could_beat(bar)) return std::span(leaders_).first(std::min(count, leaders_.size()));
      const std::size_t known = leaders_.size();
      while (leaders_.size() < known + batch && heap_could_beat(kLeast)) take_from_heap(heap_[0].place);
      reduce_leaders_from(known);
    }
  }

  // Makes the candidate a seed, and returns what it gained.
  Score seed(std::uint32_t place) {
    refresh();
    if (waiting_at_[place] != kNotWaiting) {
      take_from_heap(place);
      reduce_leaders_from(leaders_.size() - 1);
    }
    const auto leader = std::find_if(leaders_.begin(), leaders_.end(),
                                     [place](const RankedGain& one) { return one.place == place; });
    const Score gain = std::exchange(*leader, leaders_.back()).gain;
    leaders_.pop_back();
    index_.add_seed(place);
    is_fresh_ = false;
    return gain;
  }

 private:
  RankedGain ranked(std::uint32_t place, Score gain) const {
    return {gain, place, static_cast<double>(gain) * (weights_.empty() ? 1 : weights_[place])};
  }

  void refresh() {
    if (std::exchange(is_fresh_, true)) return;
    std::vector<std::uint32_t> risen = index_.take_risen();
    std::erase_if(risen, [&](std::uint32_t place) {
      return waiting_at_[place] == kNotWaiting || index_.gain(place) <= own_reported_[place];
    });
    std::sort(risen.begin(), risen.end());
    risen.erase(std::unique(risen.begin(), risen.end()), risen.end());
    if (reduce_leaders_from(0, risen.size()) == 0) return;
    const std::size_t known = leaders_.size();
    for (const std::uint32_t place : cluster_.concatenate(risen)) take_from_heap(place);
    reduce_leaders_from(known);
  }

  // Its entry stays, and is dropped when it comes to the top.
  void take_from_heap(std::uint32_t place) {
    if (std::exchange(waiting_at_[place], kNotWaiting) != kNotWaiting) leaders_.push_back({0, place, 0});
  }

  bool heap_could_beat(const RankedGain& other) {
    while (!heap_.empty() && heap_[0].gain != waiting_at_[heap_[0].place]) {
      std::pop_heap(heap_.begin(), heap_.end(), kBestOnTop);
      heap_.resize(heap_.size() - 1);
    }
    return !heap_.empty() && heap_[0].beats(other);
  }

  // Sends the other leaders back to the heap.
  void keep_best(std::size_t count) {
    std::nth_element(leaders_.begin(), leaders_.begin() + static_cast<std::ptrdiff_t>(count), leaders_.end(),
                     kBetterFirst);
    for (; leaders_.size() > count; leaders_.pop_back()) {
      waiting_at_[leaders_.back().place] = leaders_.back().gain;
      heap_.push_back(leaders_.back());
      std::push_heap(heap_.begin(), heap_.end(), kBestOnTop);
    }
  }

  // Returns the sum of `also_summed`, which travels in the same reduction.
  std::uint64_t reduce_leaders_from(std::size_t first, std::uint64_t also_summed = 0) {
    const std::span<RankedGain> part = std::span(leaders_).subspan(first);
    summed_.clear();
    for (const RankedGain& leader : part)
      summed_.push_back(own_reported_[leader.place] = index_.gain(leader.place));
    summed_.push_back(static_cast<Score>(also_summed));
    cluster_.sum(summed_);
    for (std::size_t i = 0; i < part.size(); ++i) part[i] = ranked(part[i].place, summed_[i]);
    return summed_.back();
  }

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
