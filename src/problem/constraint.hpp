#pragma once

#include <cmath>
#include <limits>
#include <span>

#include "problem/question.hpp"
#include "problem/score.hpp"

namespace tcim {

// Which seed sets are allowed. Each node has a size, and the sizes of the seeds must fit a capacity. Under a
// cardinality constraint every size is 1. Under a knapsack constraint the sizes are the costs.
class Constraint {
 public:
  // The question must outlive the constraint.
  static Constraint cardinality(const Question& question, NodeId k) { return {question, k}; }
  static Constraint knapsack(const Question& question, double budget);

  // The most seeds that fit.
  NodeId seed_count() const { return seed_count_; }

  // Whether some node that fits alone must be left out.
  bool has_choice() const { return seed_count_ < allowed_nodes_; }

  double capacity() const { return capacity_; }
  double budget() const { return budget_; }  // It is 0 without costs.
  bool has_costs() const { return cheapest_ > 0; }
  double size_of(NodeId node) const { return has_costs() ? question_->cost_of(node) : 1; }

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
  Constraint by_count(NodeId k) const;

  // No allowed set has a larger sum of these `gains`, which come by falling rate, than this fractional
  // knapsack. The sum stops at `most`. Returns it, and how many of the gains fill the capacity, if they do.
  struct Bound {
    Score sum = 0;
    std::optional<std::size_t> gains_used;
    double share_left = 0;  // Of the capacity.
  };
  Bound bound(std::span<const std::pair<NodeId, Score>> gains, Score most) const;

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
