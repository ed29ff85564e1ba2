#pragma once

#include "cluster/call.hpp"
#include "cluster/memory_budget.hpp"
#include "graph/graph_data.hpp"
#include "question/question.hpp"
#include "selection/constraint.hpp"

namespace tcim {

// The inputs that every step of a selection shares.
struct Problem {
  const Call& call;
  const GraphData& graph;
  const Question& question;
  Constraint constraint;  // At least one seed fits.
  MemoryBudget memory;

  NodeId k() const { return constraint.seed_count(); }

  // The spread that a score, in samples, on a pool of this size stands for.
  double spread_of(double score, std::uint64_t samples) const {
    return score * question.total_value() / static_cast<double>(samples);
  }
};

}  // namespace tcim
