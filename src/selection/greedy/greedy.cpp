#include "selection/greedy/greedy.hpp"

#include <algorithm>

#include "selection/greedy/shortlist.hpp"

namespace tcim {
namespace {

// The bound needs k gains beyond the k seeds. Without it, a short list is best at first: the first seeds win
// the largest samples, which a wider index can then leave out.
std::uint64_t first_leaders(NodeId k, const GreedyOptions& options) {
  constexpr NodeId kFew = 50;
  return options.bound_optimum ? 2 * std::uint64_t{k} : std::min(k, kFew);
}

class Greedy {
 public:
  Greedy(const Problem& problem, const SamplePool& pool, const GreedyOptions& options)
      : problem_(problem),
        options_(options),
        most_score_(static_cast<Score>(pool.count) * kWholeScore),
        shortlist_(problem, pool, first_leaders(problem.k, options), options.first_seeds, options.counting) {}

  GreedyResult run() {
    result_.optimum_bound = most_score_;
    for (const NodeId seed : options_.first_seeds) add_seed(seed);
    const NodeId stride = (problem_.k - 1) / GreedyOptions::kMostBoundedPrefixes + 1;
    for (NodeId step = 0; result_.seeds.size() < problem_.k; ++step) {
      problem_.call.stop_if_asked();
      problem_.call.progress("picking seeds", result_.seeds.size(), problem_.k);
      if (options_.bound_optimum && step % stride == 0) tighten_bound();
      add_seed(best_node());
    }
    if (options_.bound_optimum) tighten_bound();
    return result_;
  }

 private:
  NodeId best_node() {
    for (;;) {
      const std::span<const Contender> best = shortlist_.leaderboard().best(1);
      const Score gain = best.empty() ? 0 : best[0].gain;
      // Strictly, since on a draw a node outside might come first in label order.
      if (gain > shortlist_.others()) return shortlist_.candidates().members()[best[0].place];
      if (shortlist_.others() == 0) return first_free_node();
      widen(gain);
    }
  }

  // Where all gains are zero, label order decides.
  NodeId first_free_node() {
    while (!problem_.question.may_pick(next_free_) || shortlist_.has_seed(next_free_)) ++next_free_;
    return next_free_++;
  }

  void add_seed(NodeId seed) {
    const NodeSet& candidates = shortlist_.candidates();
    result_.seeds.push_back(seed);
    result_.gains.push_back(
        candidates.contains(seed) ? shortlist_.leaderboard().seed(candidates.place_of(seed)) : 0);
    score_ += result_.gains.back();
  }

  void tighten_bound() {
    for (;;) {
      const std::span<const Contender> best = shortlist_.leaderboard().best(problem_.k);
      Score bound = score_;
      for (const Contender& one : best) bound += std::clamp<Score>(one.gain, 0, most_score_ - bound);
      // More candidates could only raise this prefix's bound.
      if (bound >= result_.optimum_bound) return;
      const Score least = best.size() < problem_.k ? 0 : std::max<Score>(0, best.back().gain);
      if (least >= shortlist_.others()) {
        result_.optimum_bound = bound;
        return;
      }
      widen(least);
    }
  }

  void widen(Score gain) {
    shortlist_.widen(gain, result_.seeds);
    ++result_.widenings;
  }

  const Problem& problem_;
  const GreedyOptions options_;
  const Score most_score_;  // all samples won; it also keeps sums of gains from overflowing
  Shortlist shortlist_;
  Score score_ = 0;
  NodeId next_free_ = 0;
  GreedyResult result_;
};

}  // namespace

GreedyResult pick_greedily(const Problem& problem, const SamplePool& pool, const GreedyOptions& options) {
  return Greedy(problem, pool, options).run();
}

std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool,
                               std::span<const NodeId> seeds) {
  std::vector<Score> gains = SeedScorer(problem, seeds).gains(pool.blocks);
  problem.call.cluster.sum(gains);
  return gains;
}

}  // namespace tcim
