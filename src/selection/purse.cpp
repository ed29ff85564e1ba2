#include "selection/purse.hpp"

namespace tcim {

NodeId Purse::most_seeds(const Question& question) const {
  if (!question.costs) return question.candidates();
  std::vector<double> costs;
  for (const NodeId node : question.costs->nodes()) {
    if (question.may_pick(node)) costs.push_back(question.cost_of(node));
  }
  std::sort(costs.begin(), costs.end());
  NodeId seeds = 0;
  for (Purse rest = *this; seeds < costs.size() && rest.affords(costs[seeds]); ++seeds)
    rest.pay(costs[seeds]);
  return seeds;
}

}  // namespace tcim
