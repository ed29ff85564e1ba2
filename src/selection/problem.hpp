#pragma once

#include "cluster/call.hpp"
#include "cluster/memory_budget.hpp"
#include "graph/graph_data.hpp"
#include "question/question.hpp"
#include "selection/purse.hpp"
#include "selection/score.hpp"

namespace tcim {

// What every step of a selection works on and with.
struct Problem {
  const Call& call;
  const GraphData& graph;
  const Question& question;
  NodeId k;  // at least 1, and at most the number of candidates; with a budget, the most that it could buy
  MemoryBudget memory;
  Purse purse = {};
  bool weighs_costs = false;  // Nodes then rank by their gain per cost.

  bool may_pick(NodeId node) const {
    return question.may_pick(node) && purse.affords(question.cost_of(node));
  }

  // The spread that a score, in samples, on a pool of this size stands for.
  double spread_of(double score, std::uint64_t samples) const {
    return score * question.total_value() / static_cast<double>(samples);
  }
};

}  // namespace tcim
