#include "coverage/greedy/greedy.hpp"

namespace tcim {
namespace {

// Returns how many top nodes the first candidate list should hold. The bound on the optimum needs the k seeds
// and the k next best gains. Without that bound a short list is best, because a later and longer list need
// not index the large samples that the first seeds win. A budget may buy far fewer than k seeds.
std::uint64_t first_leaders(const Constraint& constraint, const GreedyOptions& options) {
  constexpr NodeId kFew = 50;
  const std::uint64_t few = std::min(constraint.seed_count(), kFew);
  return options.bound_optimum ? 2 * (constraint.has_costs() ? few : constraint.seed_count()) : few;
}

class Greedy {
 public:
  Greedy(const Problem& problem, const Constraint& constraint, const SetFunction& function,
         const GreedyOptions& options)
      : problem_(problem),
        function_(function),
        options_(options),
        constraint_(constraint),
        remaining_(constraint),
        gains_(function.gains(constraint, first_leaders(constraint, options), options.first_seeds,
                              result_.seeds)) {}

  GreedyResult run() {
    result_.optimum_bound = function_.most;
    for (const NodeId seed : options_.first_seeds) add_seed(seed);
    const double k = constraint_.seed_count();
    const double stride = constraint_.capacity() / GreedyOptions::kMostBoundedPrefixes;
    for (double bound_at = 0; result_.seeds.size() < constraint_.seed_count();) {
      problem_.call.stop_if_asked();
      problem_.call.progress("picking seeds", static_cast<std::uint64_t>(used_ / constraint_.capacity() * k),
                             constraint_.seed_count());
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

 private:
  // Returns the best of the top `count` candidates that still fits, if any does.
  std::optional<RankedGain> best_that_fits(std::size_t count) {
    std::optional<RankedGain> best;
    for (const RankedGain& one : gains_->best(count)) {
      if (remaining_.allows(gains_->node_of(one)) && (!best || one.beats(*best))) best = one;
    }
    return best;
  }

  std::optional<NodeId> best_node() {
    constexpr std::size_t kLeadersToTry = 256;
    if (!first_free_node()) return std::nullopt;
    for (;;) {
      std::optional<RankedGain> best = best_that_fits(1);
      const bool leader_does_not_fit = !best && !gains_->best(1).empty();
      if (leader_does_not_fit) best = best_that_fits(kLeadersToTry);
      // The rate must be strictly higher, because an unlisted node with an equal rate might come first in
      // label order.
      if (best && best->rate > static_cast<double>(gains_->others())) return gains_->node_of(*best);
      if (leader_does_not_fit) {
        list_only_what_fits();
      } else if (gains_->others() == 0) {
        return first_free_node();
      } else {
        widen(best ? best->rate : 0);
      }
    }
  }

  // Where all gains are zero, label order decides.
  std::optional<NodeId> first_free_node() {
    for (; next_free_ < problem_.graph.nodes(); ++next_free_) {
      if (remaining_.allows(next_free_) && !gains_->has_seed(next_free_)) return next_free_;
    }
    return std::nullopt;
  }

  void add_seed(NodeId seed) {
    result_.seeds.push_back(seed);
    result_.gains.push_back(gains_->add_seed(seed));
    score_ += result_.gains.back();
    used_ += constraint_.size_of(seed);
    remaining_.take(seed);
    if (seed == next_free_) ++next_free_;
  }

  // The optimum is at most the score so far plus the best marginal gains that fit. That needs a list from
  // which no allowed node has been dropped.
  void tighten_bound() {
    while (options_.bound_optimum && lists_all_allowed_) {
      // A knapsack may take a part of one more node.
      const std::span<const RankedGain> leaders =
          gains_->best(constraint_.seed_count() + (constraint_.has_costs() ? 1 : 0));
      std::vector<RankedGain> best(leaders.begin(), leaders.end());
      if (constraint_.has_costs()) std::ranges::sort(best, &RankedGain::beats);
      std::vector<std::pair<NodeId, Score>> gains;
      gains.reserve(best.size());
      for (const RankedGain& one : best) gains.emplace_back(gains_->node_of(one), one.gain);
      const Constraint::Bound more = constraint_.bound(gains, function_.most - score_);
      // More candidates could only raise this prefix's bound.
      if (score_ + more.sum >= result_.optimum_bound) return;
      const double least_rate = more.gains_used ? std::max(0.0, best[*more.gains_used - 1].rate) : 0;
      if (least_rate >= static_cast<double>(gains_->others())) {
        result_.optimum_bound = score_ + more.sum;
        return;
      }
      widen(least_rate);
    }
  }

  void widen(double rate) {
    const double one_more = constraint_.capacity() / constraint_.seed_count();
    gains_->widen(static_cast<Score>(rate), result_.seeds,
                  (used_ + one_more) / (constraint_.capacity() + one_more));
    ++result_.widenings;
  }

  void list_only_what_fits() {
    tighten_bound();
    lists_all_allowed_ = false;
    gains_.reset();
    gains_ = function_.gains(remaining_, first_leaders(remaining_, {}), {}, result_.seeds);
  }

  const Problem& problem_;
  const SetFunction& function_;
  const GreedyOptions options_;
  const Constraint constraint_;
  Constraint remaining_;
  double used_ = 0;
  bool lists_all_allowed_ = true;
  GreedyResult result_;
  std::unique_ptr<MarginalGains> gains_;
  Score score_ = 0;
  NodeId next_free_ = 0;
};

}  // namespace

GreedyResult pick_greedily(const Problem& problem, const SetFunction& function,
                           const GreedyOptions& options) {
  const Constraint& constraint = problem.constraint;
  GreedyResult result = Greedy(problem, constraint, function, options).run();
  if (!constraint.has_costs()) return result;

  // Finds the best single node that the whole budget can buy. Samples that stop at the first seeds show only
  // a node's gain on top of those, so this run keeps them and does not charge their cost.
  GreedyOptions again{.first_seeds = options.first_seeds};
  const GreedyResult single =
      Greedy(problem, constraint.by_count(again.first_seeds.size() + 1), function, again).run();
  if (std::ranges::count(result.seeds, single.seeds.back()) > 0) return result;
  Constraint left = constraint;
  for (const NodeId seed : options.first_seeds) left.take(seed);
  if (!left.allows(single.seeds.back())) {
    result.one_may_be_better = sum_of(single.gains) > sum_of(result.gains);
    return result;
  }
  again.first_seeds = single.seeds;
  const GreedyResult other = Greedy(problem, constraint, function, again).run();
  if (sum_of(other.gains) > sum_of(result.gains)) {
    result.seeds = other.seeds;
    result.gains = other.gains;
  }
  return result;
}

}  // namespace tcim
