#pragma once

#include "cluster/call.hpp"
#include "cluster/memory_budget.hpp"
#include "graph/graph_data.hpp"
#include "problem/constraint.hpp"
#include "problem/method.hpp"
#include "problem/question.hpp"

namespace tcim {

// All that a command is asked, by node ids. Nothing below api/ sees the options that it was made from.
struct Problem {
  const Call& call;
  GraphData graph;
  const Question& question;
  Method method = {};
  Constraint constraint = Constraint::cardinality(question, 1);  // At least one seed fits.
  MemoryBudget memory{call};
  bool rule_is_shared = question.tie_detail == TieDetail::None || question.rule.is_thread_safe();

  // The other question must allow the same seeds, if any are to be picked.
  Problem asking(const Question& other) const { return {call, graph, other, method, constraint, memory}; }
  // With the tables that the diffusion needs for sampling. All ranks make and destroy it together.
  Problem for_sampling() const {
    return {call, question.diffusion.prepare_for_sampling(call, graph), question, method, constraint, memory};
  }

  std::uint64_t key_of(Stream stream) const { return question.key_of(stream, method.seed); }
  // The absolute gap that is asked for, or by default about a tenth of a node.
  double absolute_gap() const {
    return method.absolute_gap.value_or(question.open_value() /
                                        (10.0 * std::max<NodeId>(graph.nodes(), 1000)));
  }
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
