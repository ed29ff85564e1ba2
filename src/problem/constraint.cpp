#include "problem/constraint.hpp"

#include <cmath>

namespace tcim {

Constraint Constraint::knapsack(const Question& question, double budget) {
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

Constraint Constraint::by_count(NodeId k) const {
  Constraint counted(*question_, k);
  counted.most_cost_ = has_costs() ? capacity_ : most_cost_;
  return counted;
}

Constraint::Bound Constraint::bound(std::span<const std::pair<NodeId, Score>> gains, Score most) const {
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

}  // namespace tcim
