#include "tcim/sample.hpp"

#include "base/stopwatch.hpp"
#include "evaluation/sample_matrix.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/terms.hpp"

namespace tcim {

Samples sample(const Graph& graph, const SampleOptions& options) {
  const Stopwatch clock;
  const GraphState& state = GraphState::of(graph);
  Samples samples;
  const auto work = [&](const Call& call) {
    check_values(options);
    const Question question = question_of(call, state, options);
    const GraphData drawable = question.diffusion.prepare_for_sampling(call, state.data);
    const Constraint constraint = options.budget ? Constraint::knapsack(question, *options.budget)
                                                 : Constraint::cardinality(question, 1);
    const Problem problem{call, drawable, question, constraint, MemoryBudget(call)};
    samples = sample_matrix(problem, question.key_of(Stream::Export, options.seed), options.n);
    complete_effort(call.cluster, clock.seconds(), samples.effort);
  };
  run_call(state.context, work, {options.memory, {{options.threads, true}}});
  return samples;
}

}  // namespace tcim
