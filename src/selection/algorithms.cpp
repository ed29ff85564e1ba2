#include "selection/algorithms.hpp"

#include "base/text.hpp"

namespace tcim {

Selection select_by_sampling(const Problem& problem, const SelectOptions& options) {
  SampleSupply supply(problem, options.seed, options.checkpoint, options.checkpoint_every);
  const bool by_gap = stops_by_gap(options, problem.question.identity.is_the_papers());
  auto algorithm = options.algorithm == Algorithm::Tcim ? select_by_tcim : select_in_rounds;
  if (by_gap) algorithm = problem.constraint.has_choice() ? select_in_rounds : take_all_candidates;
  Selection selection;
  supply.run_and_save([&] { selection = algorithm(problem, supply, options); });

  const Resumed resumed = supply.resumed();
  if (resumed.samples > 0)
    problem.call.note(fmt::format("kept {} from the checkpoint", counted(resumed.samples, "sample")));
  selection.effort.resumed_samples = resumed.samples;
  selection.assumes_unrelated_rival = resumed.ignore_the_question && !problem.question.rival.empty();
  return selection;
}

}  // namespace tcim
