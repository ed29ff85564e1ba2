#include "coverage/greedy/several_pools.hpp"

#include <set>

#include "coverage/greedy/lazy_greedy_queue.hpp"

namespace tcim {

// A truncation applies to a pool's score over all ranks, so a node's gain needs one sum for each pool. Nodes
// wait in a heap under an upper bound, and only those that could lead have their gains found and reduced.
class SeveralPools::Gains : public MarginalGains {
 public:
  Gains(SeveralPools& all, std::span<const Term> terms, const Constraint& constraint,
        std::span<const NodeId> seeds)
      : all_(all),
        terms_(terms),
        constraint_(constraint),
        seeds_(seeds.begin(), seeds.end()),
        scores_(all.scores_of(seeds)) {
    double most = 0;
    for (std::size_t i = 0; i < terms.size(); ++i)
      most =
          std::max(most, (terms[i].truncated + terms[i].plain) * static_cast<double>(all.pools_[i].size()));
    unit_ = 0x1p52 / most;  // The terms of a thousand pools still fit in a Score.
    for (std::uint32_t place = 0; place < all.listed_->size(); ++place) {
      const NodeId node = all.listed_->members()[place];
      if (constraint.allows(node) && !seeds_.contains(node)) heap_.push_back(ranked(place, 0x1p62));
    }
    tighten_bounds();
  }

  std::span<const RankedGain> best(std::size_t count) override {
    for (std::size_t batch = kFirstBatch;; batch = std::min(2 * batch, kLargestBatch)) {
      const std::span<RankedGain> leaders = std::span(fresh_).first(std::min(count, fresh_.size()));
      std::partial_sort(fresh_.begin(), fresh_.begin() + std::ssize(leaders), fresh_.end(), kBetterFirst);
      if (heap_.empty() || (leaders.size() == count && !heap_[0].beats(leaders.back()))) return leaders;
      // Once pools have reached their levels, the old bounds are far too high, and new ones are quicker than
      // gains.
      if (has_closed_ && fresh_.size() > heap_.size() / 64) tighten_bounds();
      refresh(batch);
    }
  }

  NodeId node_of(const RankedGain& listed) const override { return all_.listed_->members()[listed.place]; }
  Score others() const override { return 0; }
  // All nodes are listed from the start.
  void widen(Score /*gain*/, std::span<const NodeId> /*seeds*/, double /*done*/) override {}
  bool has_seed(NodeId node) const override { return seeds_.contains(node); }

  Score add_seed(NodeId node) override {
    seeds_.insert(node);
    std::vector<Score> gains(terms_.size());
    for (std::size_t i = 0; i < gains.size(); ++i) gains[i] = all_.indexes_[i].value().add_seed(node);
    all_.problem_.call.cluster.sum(gains);
    double value = 0;
    for (std::size_t i = 0; i < gains.size(); ++i) {
      value += value_of(i, gains[i]);
      const double rate = rate_of(i);
      scores_[i] += in_samples(gains[i]);
      has_closed_ |= rate_of(i) < rate;
    }
    for (const RankedGain& stale : std::exchange(fresh_, {})) {
      if (node_of(stale) == node) continue;
      heap_.push_back(stale);
      std::ranges::push_heap(heap_, kBestOnTop);
    }
    return static_cast<Score>(std::ceil(value));
  }

 private:
  static constexpr std::size_t kFirstBatch = 2;
  static constexpr std::size_t kLargestBatch = 4096;
  static constexpr std::uint64_t kLeastSamplesToShare = 1 << 15;

  // The most that one more sample of this pool can add.
  double rate_of(std::size_t pool) const {
    return unit_ * (terms_[pool].plain + (scores_[pool] < terms_[pool].level ? terms_[pool].truncated : 0));
  }

  double value_of(std::size_t pool, Score gain) const {
    const Term& term = terms_[pool];
    return unit_ * (term.plain * in_samples(gain) +
                    term.truncated * std::clamp(term.level - scores_[pool], 0.0, in_samples(gain)));
  }

  RankedGain ranked(std::uint32_t place, double value) const {
    return {static_cast<Score>(std::ceil(value)), place,
            value * constraint_.weight_of(all_.listed_->members()[place])};
  }

  void tighten_bounds() {
    const NodeSet& listed = all_.listed_.value();
    Buffer<Score> bounds(listed.size());
    for (std::size_t pool = 0; pool < terms_.size(); ++pool) {
      const auto each = static_cast<Score>(std::ceil(rate_of(pool)));
      if (each == 0) continue;
      with_simd([&] {
        all_.indexes_[pool].value().for_each_count([&](NodeId node, std::uint64_t samples) {
          if (listed.contains(node)) bounds[listed.place_of(node)] += each * static_cast<Score>(samples);
        });
      });
    }
    all_.problem_.call.cluster.sum(bounds);
    for (RankedGain& one : heap_) {
      if (bounds[one.place] < one.gain) one = ranked(one.place, static_cast<double>(bounds[one.place]));
    }
    std::erase_if(heap_, [](const RankedGain& one) { return one.gain == 0; });
    std::ranges::make_heap(heap_, kBestOnTop);
    has_closed_ = false;
  }

  // Takes so many from the top of the heap, and finds their gains.
  void refresh(std::size_t count) {
    std::vector<RankedGain> batch;
    std::uint64_t samples = 0;
    for (; batch.size() < count && !heap_.empty(); heap_.pop_back()) {
      std::ranges::pop_heap(heap_, kBestOnTop);
      if (!has_seed(node_of(heap_.back()))) samples += all_.counts_[batch.emplace_back(heap_.back()).place];
    }
    std::vector<std::size_t> open;
    for (std::size_t pool = 0; pool < terms_.size(); ++pool) {
      if (rate_of(pool) > 0) open.push_back(pool);
    }
    std::vector<Score> gains(open.size() * batch.size());
    const Call& call = all_.problem_.call;
    call.stop_if_asked();
    parallel_for(open.size(), samples < kLeastSamplesToShare ? 1 : all_.threads_,
                 [&](std::size_t i, unsigned) {
                   with_simd([&] {
                     for (std::size_t j = 0; j < batch.size(); ++j)
                       gains[i * batch.size() + j] = all_.indexes_[open[i]].value().gain(node_of(batch[j]));
                   });
                 });
    call.cluster.sum(gains);
    for (std::size_t j = 0; j < batch.size(); ++j) {
      double value = 0;
      for (std::size_t i = 0; i < open.size(); ++i) value += value_of(open[i], gains[i * batch.size() + j]);
      if (value > 0) fresh_.push_back(ranked(batch[j].place, value));
    }
  }

  SeveralPools& all_;
  std::span<const Term> terms_;
  const Constraint constraint_;
  std::set<NodeId> seeds_;
  std::vector<double> scores_;
  double unit_ = 1;
  bool has_closed_ = false;  // Whether a pool has reached its level since the last bounds.
  std::vector<RankedGain> heap_;
  std::vector<RankedGain> fresh_;  // These gains are exact.
};

SeveralPools::SeveralPools(std::vector<const Problem*> problems, std::span<const SamplePool> pools)
    : problem_(*problems[0]), pools_(pools), threads_(thread_count()), indexes_(pools.size()) {
  constexpr double kBytesPerListedNode = 64;
  double bytes = 0;
  for (std::size_t i = 0; i < pools.size(); ++i) {
    threads_ = std::min(threads_, problems[i]->scoring_threads());
    bytes += static_cast<double>(pools[i].bytes() + pools[i].tie_bytes());
  }
  const NodeId nodes = problem_.graph.nodes();
  problem_.memory.require(bytes + kBytesPerListedNode * std::min<double>(bytes, nodes),
                          "the index for picking the seeds");
  problem_.call.for_each(pools.size(), threads_,
                         [&](std::size_t i, unsigned) { indexes_[i].emplace(*problems[i], pools[i]); });

  Buffer<std::uint64_t> own_counts(nodes);
  Buffer<std::uint32_t> holders(nodes);
  for (const std::optional<LazyIndex>& index : indexes_) {
    index.value().for_each_count([&](NodeId node, std::uint64_t samples) {
      own_counts[node] += samples;
      holders[node] = 1;
    });
  }
  problem_.call.cluster.sum(holders);
  std::vector<NodeId> listed;
  for (NodeId node = 0; node < nodes; ++node) {
    if (holders[node] == 0 || !problem_.constraint.allows(node)) continue;
    listed.push_back(node);
    counts_.push_back(own_counts[node]);
  }
  listed_.emplace(nodes, listed);
}

std::vector<NodeId> SeveralPools::pick(std::span<const Term> terms, std::span<const NodeId> first_seeds) {
  const auto gains = [&](const Constraint& constraint, std::uint64_t, std::span<const NodeId>,
                         std::span<const NodeId> seeds) {
    return std::make_unique<Gains>(*this, terms, constraint, seeds);
  };
  return pick_greedily(problem_, {std::numeric_limits<Score>::max(), gains}, {.first_seeds = first_seeds})
      .seeds;
}

std::vector<double> SeveralPools::scores_of(std::span<const NodeId> seeds) {
  std::vector<Score> sums(indexes_.size());
  problem_.call.for_each(indexes_.size(), threads_, [&](std::size_t i, unsigned) {
    LazyIndex& index = indexes_[i].value();
    index.begin_again();
    for (const NodeId seed : seeds) sums[i] += index.add_seed(seed);
  });
  problem_.call.cluster.sum(sums);
  std::vector<double> scores(sums.size());
  std::ranges::transform(sums, scores.begin(), in_samples);
  return scores;
}

}  // namespace tcim
