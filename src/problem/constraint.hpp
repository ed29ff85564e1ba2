#pragma once

#include <limits>

#include "problem/question.hpp"

namespace tcim {

// Scores are fixed-point, so that sums over ranks are exact.
using Score = std::int64_t;

// One sample that is won outright. This unit leaves room for kMostSamples.
inline constexpr Score kWholeScore = Score{1} << 24;
inline constexpr std::uint64_t kMostSamples = std::uint64_t{1} << 38;

inline Score sum_of(std::span<const Score> scores) {
  return std::accumulate(scores.begin(), scores.end(), Score{0});
}

inline double in_samples(Score score) { return static_cast<double>(score) / kWholeScore; }

// Which seed sets are allowed. Each node has a size, and the sizes of the seeds must fit a capacity. Under a
// cardinality constraint every size is 1. Under a knapsack constraint the sizes are the costs.
class Constraint {
 public:
  // The question must outlive the constraint.
  static Constraint cardinality(const Question& question, NodeId k) { return {question, k}; }

  static Constraint knapsack(const Question& question, double budget) {
    Constraint constraint(question, 0);
    constraint.budget_ = budget;
    constraint.capacity_ = budget * (1 + 0x1p-40);  // The margin lets three seeds at 0.1 fit in 0.3.
    std::vector<double> costs;
    for (const NodeId node : question.costs.value().nodes()) {
      if (question.may_pick(node) && question.cost_of(node) <= constraint.capacity_)
        costs.push_back(question.cost_of(node));
    }
    constraint.allowed_nodes_ = static_cast<NodeId>(costs.size());
    std::sort(costs.begin(), costs.end());
    NodeId& seeds = constraint.seed_count_;
    for (double left = constraint.capacity_; seeds < costs.size() && costs[seeds] <= left; ++seeds)
      left -= costs[seeds];
    constraint.cheapest_ = std::ranges::min(question.costs.value().numbers());
    return constraint;
  }

  // The most seeds that fit.
  NodeId seed_count() const { return seed_count_; }

  // Whether some node that fits alone must be left out.
  bool has_choice() const { return seed_count_ < allowed_nodes_; }

  double capacity() const { return capacity_; }
  double budget() const { return budget_; }  // It is 0 without costs.
  bool has_costs() const { return cheapest_ > 0; }
  double size_of(NodeId node) const { return has_costs() ? question_->cost_of(node) : 1; }

  // Whether any node is barred, but for the rival's seeds.
  bool bars_nodes() const { return question_->pickable.has_value(); }

  bool allows(NodeId node) const {
    return question_->may_pick(node) && size_of(node) <= capacity_ && question_->cost_of(node) <= most_cost_;
  }

  // Nodes rank by their rate, which is their gain times this weight. No weight is above 1.
  double weight_of(NodeId node) const { return has_costs() ? cheapest_ / question_->cost_of(node) : 1; }

  // How many nodes of weight 1 would fill the capacity.
  double slots() const { return has_costs() ? capacity_ / cheapest_ : capacity_; }

  // Leaves the capacity that remains beside this seed.
  void take(NodeId seed) { capacity_ -= size_of(seed); }

  // Allows any `k` of the nodes that would each fit alone.
  Constraint by_count(NodeId k) const {
    Constraint counted(*question_, k);
    counted.most_cost_ = has_costs() ? capacity_ : most_cost_;
    return counted;
  }

  // No allowed set has a larger sum of these `gains`, which come by falling rate, than this fractional
  // knapsack. The sum stops at `most`. Returns it, and how many of the gains fill the capacity, if they do.
  struct Bound {
    Score sum = 0;
    std::optional<std::size_t> gains_used;
    double share_left = 0;  // Of the capacity.
  };

  Bound bound(std::span<const std::pair<NodeId, Score>> gains, Score most) const {
    Bound bound;
    double left = capacity_;
    for (std::size_t i = 0; i < gains.size() && left > 0; ++i) {
      const auto [node, gain] = gains[i];
      const double size = size_of(node);
      const Score part =
          size <= left ? gain : static_cast<Score>(std::ceil(left / size * static_cast<double>(gain)));
      bound.sum += std::clamp<Score>(part, 0, most - bound.sum);
      left -= size;
      if (left <= 0) bound.gains_used = i + 1;
    }
    bound.share_left = std::max(0.0, left / capacity_);
    return bound;
  }

  // With a budget, sets the costs of a result. That of a seed with no price is NaN.
  template <class Result>
  void add_costs(std::span<const NodeId> seeds, Result& result) const {
    for (const NodeId seed : seeds.first(has_costs() ? seeds.size() : 0))
      result.cost += result.costs.emplace_back(size_of(seed) > 0 ? size_of(seed) : NAN);
    // Rounding may lift the sum a hair above the budget.
    if (result.cost <= capacity_) result.cost = std::min(result.cost, budget_);
  }

 private:
  Constraint(const Question& question, NodeId k)
      : question_(&question), seed_count_(k), allowed_nodes_(question.candidates()), capacity_(k) {}

  const Question* question_;
  NodeId seed_count_;
  NodeId allowed_nodes_;
  double capacity_;
  double budget_ = 0;
  double cheapest_ = 0;  // The lowest cost, or 0 where sizes are 1.
  double most_cost_ = std::numeric_limits<double>::infinity();
};

}  // namespace tcim
