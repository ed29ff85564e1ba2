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
  bool measures_gains = true;  // False if the caller wants only the seeds and the proof.
  bool rule_is_shared = question.tie_detail == TieDetail::None || question.rule.is_thread_safe();

  NodeId k() const { return constraint.seed_count(); }

  // The threads that may score samples. A caller's tie rule may not be ready for several.
  unsigned scoring_threads() const { return rule_is_shared ? thread_count() : 1; }

  // The threads that may draw samples. Each has scratch space for a batch and a few bitmaps of the nodes, and
  // together they may take a quarter of the spare memory. All ranks call it together.
  unsigned sampling_threads() const {
    const double scratch_bytes = (graph.partitioning ? 24 : 4) * 0x1p20;
    return memory.threads_that_fit(4 * (scratch_bytes + graph.nodes() / 2.0));
  }

  // The spread that a score, in samples, on a pool of this size stands for.
  double spread_of(double score, std::uint64_t samples) const {
    return score * question.total_value() / static_cast<double>(samples);
  }
};

}  // namespace tcim
