#include "selection/greedy/greedy.hpp"

#include <algorithm>

#include "selection/greedy/candidate_list.hpp"

namespace tcim {
namespace {

// The bound needs k gains beyond the k seeds. Without it, a short list is best at first: the first seeds win
// the largest samples, which a wider index can then leave out. A budget may buy far fewer than k.
std::uint64_t first_leaders(const Constraint& constraint, const GreedyOptions& options) {
  constexpr NodeId kFew = 50;
  const std::uint64_t few = std::min(constraint.seed_count(), kFew);
  return options.bound_optimum ? 2 * (constraint.has_costs() ? few : constraint.seed_count()) : few;
}

class Greedy {
 public:
  Greedy(const Problem& problem, const Constraint& constraint, const SamplePool& pool,
         const GreedyOptions& options)
      : problem_(problem),
        pool_(pool),
        options_(options),
        most_score_(static_cast<Score>(pool.count) * kWholeScore),
        whole_(constraint),
        left_(constraint),
        candidates_(std::make_unique<CandidateList>(problem, constraint, pool,
                                                    first_leaders(constraint, options), options.first_seeds,
                                                    result_.seeds, options.counting)) {}

  GreedyResult run() {
    result_.optimum_bound = most_score_;
    for (const NodeId seed : options_.first_seeds) add_seed(seed);
    const double k = whole_.seed_count();
    const double stride = whole_.capacity() / GreedyOptions::kMostBoundedPrefixes;
    for (double bound_at = 0; result_.seeds.size() < whole_.seed_count();) {
      problem_.call.stop_if_asked();
      problem_.call.progress("picking seeds", static_cast<std::uint64_t>(used_ / whole_.capacity() * k),
                             whole_.seed_count());
      if (used_ >= bound_at) {
        tighten_bound();
        bound_at = used_ + stride;
      }
      const std::optional<NodeId> seed = best_node();
      if (!seed) break;
      add_seed(*seed);
    }
    tighten_bound();
    return result_;
  }

  // Before run(), under a knapsack constraint: no single node gains more than this.
  Score most_alone() const { return candidates_->bounds().most_at_any_price(); }

 private:
  NodeId node_of(const RankedGain& one) const { return candidates_->candidates().members()[one.place]; }

  // Of the leading `count` candidates, if any fits.
  std::optional<RankedGain> best_that_fits(std::size_t count) {
    std::optional<RankedGain> best;
    for (const RankedGain& one : candidates_->queue().best(count)) {
      if (left_.allows(node_of(one)) && (!best || one.beats(*best))) best = one;
    }
    return best;
  }

  std::optional<NodeId> best_node() {
    constexpr std::size_t kLeadersToTry = 256;
    if (!first_free_node()) return std::nullopt;
    for (;;) {
      std::optional<RankedGain> best = best_that_fits(1);
      const bool leader_does_not_fit = !best && !candidates_->queue().best(1).empty();
      if (leader_does_not_fit) best = best_that_fits(kLeadersToTry);
      // Strictly, since on a draw a node outside might come first in label order.
      if (best && best->rate > static_cast<double>(candidates_->others())) return node_of(*best);
      if (leader_does_not_fit) {
        list_only_what_fits();
      } else if (candidates_->others() == 0) {
        return first_free_node();
      } else {
        widen(best ? best->rate : 0);
      }
    }
  }

  // Where all gains are zero, label order decides.
  std::optional<NodeId> first_free_node() {
    for (; next_free_ < problem_.graph.nodes(); ++next_free_) {
      if (left_.allows(next_free_) && !candidates_->has_seed(next_free_)) return next_free_;
    }
    return std::nullopt;
  }

  void add_seed(NodeId seed) {
    const NodeSet& candidates = candidates_->candidates();
    result_.seeds.push_back(seed);
    result_.gains.push_back(candidates.contains(seed) ? candidates_->queue().seed(candidates.place_of(seed))
                                                      : 0);
    score_ += result_.gains.back();
    used_ += whole_.size_of(seed);
    left_.take(seed);
    if (seed == next_free_) ++next_free_;
  }

  // The optimum is at most the score so far plus the best marginal gains that fit. That needs a list from
  // which no allowed node has been dropped.
  void tighten_bound() {
    while (options_.bound_optimum && lists_all_allowed_) {
      // A knapsack may take a part of one more node.
      const std::span<const RankedGain> leaders =
          candidates_->queue().best(whole_.seed_count() + (whole_.has_costs() ? 1 : 0));
      std::vector<RankedGain> best(leaders.begin(), leaders.end());
      if (whole_.has_costs()) std::ranges::sort(best, &RankedGain::beats);
      std::vector<std::pair<NodeId, Score>> gains;
      gains.reserve(best.size());
      for (const RankedGain& one : best) gains.emplace_back(node_of(one), one.gain);
      const Constraint::Bound more = whole_.bound(gains, most_score_ - score_);
      // More candidates could only raise this prefix's bound.
      if (score_ + more.sum >= result_.optimum_bound) return;
      const double least_rate = more.gains_used ? std::max(0.0, best[*more.gains_used - 1].rate) : 0;
      if (least_rate >= static_cast<double>(candidates_->others())) {
        result_.optimum_bound = score_ + more.sum;
        return;
      }
      widen(least_rate);
    }
  }

  void widen(double rate) {
    const double one_more = whole_.capacity() / whole_.seed_count();
    candidates_->widen(static_cast<Score>(rate), result_.seeds,
                       (used_ + one_more) / (whole_.capacity() + one_more));
    ++result_.widenings;
  }

  void list_only_what_fits() {
    tighten_bound();
    lists_all_allowed_ = false;
    candidates_.reset();
    candidates_ =
        std::make_unique<CandidateList>(problem_, left_, pool_, first_leaders(left_, {}),
                                        std::span<const NodeId>(), result_.seeds, options_.counting);
  }

  const Problem& problem_;
  const SamplePool& pool_;
  const GreedyOptions options_;
  const Score
      most_score_;  // The score of winning every sample. It also keeps sums of gains from overflowing.
  const Constraint whole_;
  Constraint left_;  // What the seeds so far leave of it.
  double used_ = 0;
  bool lists_all_allowed_ = true;
  GreedyResult result_;
  std::unique_ptr<CandidateList> candidates_;
  Score score_ = 0;
  NodeId next_free_ = 0;
};

}  // namespace

GreedyResult pick_greedily(const Problem& problem, const SamplePool& pool, const GreedyOptions& options) {
  auto greedy = std::make_unique<Greedy>(problem, problem.constraint, pool, options);
  const Score most_alone = greedy->most_alone();
  GreedyResult result = greedy->run();
  const std::size_t first = options.first_seeds.size();
  if (!problem.constraint.has_costs() || most_alone <= sum_of(std::span(result.gains).subspan(first)))
    return result;
  greedy.reset();

  // Samples that end at the first seeds show a node only beside them, so there its price is not asked for.
  const GreedyResult alone = Greedy(problem, problem.constraint.by_count(first + 1), pool,
                                    {.first_seeds = options.first_seeds, .counting = options.counting})
                                 .run();
  if (sum_of(alone.gains) <= sum_of(result.gains)) return result;
  result.one_may_be_better = first > 0;
  if (first > 0) return result;
  result.seeds = alone.seeds;
  result.gains = alone.gains;
  return result;
}

std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool,
                               std::span<const NodeId> seeds) {
  std::vector<Score> gains = SeedScorer(problem, seeds).gains(pool.blocks);
  problem.call.cluster.sum(gains);
  return gains;
}

}  // namespace tcim
