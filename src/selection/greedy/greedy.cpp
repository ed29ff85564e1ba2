#include "selection/greedy/greedy.hpp"

#include <algorithm>
#include <limits>

#include "selection/greedy/largest_gains.hpp"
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
        bounds_optimum_(options.bound_optimum),
        most_score_(static_cast<Score>(pool.count) * kWholeScore),
        shortlist_(problem, pool, first_leaders(problem.k, options), options.counting) {}

  GreedyResult run() {
    result_.optimum_bound = std::numeric_limits<Score>::max();
    reduce_gains();
    for (NodeId picked = 0; picked < problem_.k; ++picked) {
      problem_.call.stop_if_asked();
      problem_.call.progress("picking seeds", picked, problem_.k);
      if (bounds_optimum_) tighten_bound();
      while (!beats_all_others(leading_gain())) widen(leading_gain());
      add_seed();
    }
    if (bounds_optimum_) tighten_bound();
    return result_;
  }

 private:
  Score leading_gain() const { return gains_.empty() ? 0 : *std::max_element(gains_.begin(), gains_.end()); }

  // Strictly, since on a draw a node outside might come first in label order.
  bool beats_all_others(Score gain) const { return gain > shortlist_.others() || shortlist_.others() == 0; }

  void add_seed() {
    const NodeSet& candidates = shortlist_.candidates();
    const auto leader = std::max_element(gains_.begin(), gains_.end());
    const bool gains_something = leader != gains_.end() && *leader > 0;
    const NodeId seed = gains_something ? candidates.members()[leader - gains_.begin()] : first_free_node();
    const bool is_indexed = candidates.contains(seed);
    result_.seeds.push_back(seed);
    result_.gains.push_back(is_indexed ? gains_[candidates.place_of(seed)] : 0);
    score_ += result_.gains.back();
    if (!is_indexed) return;
    shortlist_.index().add_seed(seed);
    reduce_gains();
  }

  // Where all gains are zero, label order decides.
  NodeId first_free_node() {
    while (!problem_.question.may_pick(next_free_) ||
           (shortlist_.candidates().contains(next_free_) && shortlist_.index().is_seed(next_free_))) {
      ++next_free_;
    }
    return next_free_++;
  }

  void tighten_bound() {
    for (;;) {
      const std::span<const Score> best = largest_.among(gains_);
      Score bound = score_;
      for (const Score gain : best) bound = std::min(bound, most_score_ - gain) + gain;
      // More candidates could only raise this prefix's bound.
      if (bound >= result_.optimum_bound) return;
      if (best.back() >= shortlist_.others()) {
        result_.optimum_bound = bound;
        return;
      }
      widen(best.back());
    }
  }

  void widen(Score gain) {
    shortlist_.widen(gain, result_.seeds);
    reduce_gains();
    ++result_.widenings;
  }

  void reduce_gains() {
    gains_.assign(shortlist_.index().gains().begin(), shortlist_.index().gains().end());
    problem_.call.cluster.sum(gains_);
  }

  const Problem& problem_;
  const bool bounds_optimum_;
  const Score most_score_;  // all samples won; it also keeps sums of gains from overflowing
  Shortlist shortlist_;
  std::vector<Score> gains_;  // of the candidates, over all ranks
  Score score_ = 0;
  NodeId next_free_ = 0;
  LargestGains largest_{problem_.k};
  GreedyResult result_;
};

}  // namespace

GreedyResult pick_greedily(const Problem& problem, const SamplePool& pool, const GreedyOptions& options) {
  return Greedy(problem, pool, options).run();
}

std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool,
                               std::span<const NodeId> seeds) {
  std::vector<Score> gains =
      SeedScorer(problem, seeds).gains(pool.blocks, [&] { problem.call.stop_if_asked(); });
  problem.call.cluster.sum(gains);
  return gains;
}

}  // namespace tcim
