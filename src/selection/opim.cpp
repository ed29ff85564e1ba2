// Certified stopping by the OPIM-C rule (Tang, Tang, Xiao and Yuan, SIGMOD 2018). One pool picks the seeds
// and bounds the optimum from above; an independent one bounds the seeds' spread from below. Both double
// until the ratio of the bounds is high enough.
#include "base/text.hpp"
#include "selection/algorithms.hpp"
#include "selection/formulas.hpp"
#include "selection/greedy/greedy.hpp"

namespace tcim {

Selection select_by_opim(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  const OpimFormulas formulas({problem.graph.nodes(), problem.k, options.epsilon, options.ell},
                              options.max_samples);
  const double goal = options.certify.value_or(kGreedyRatio - options.epsilon);
  Selection selection;
  SamplePool picking;
  SamplePool checking;
  for (const std::uint64_t size : formulas.pool_sizes()) {
    Stopwatch clock;
    supply.grow(picking, Stream::Select, size, "sampling", 2);
    supply.grow(checking, Stream::Validate, size, "sampling to certify");
    selection.effort.sample_seconds += clock.lap();

    const GreedyResult picked = pick_greedily(problem, picking, {.bound_optimum = true});
    const std::vector<Score> gains = score_seeds(problem, checking, picked.seeds);
    selection.effort.select_seconds += clock.lap();

    const double bound = in_samples(picked.optimum_bound);
    const double lower = problem.spread_of(formulas.lower(in_samples(sum_of(gains))), size);
    const double upper = problem.spread_of(formulas.upper(bound), size);
    const double limit = bound > 0 ? in_samples(sum_of(picked.gains)) / bound : 1;
    const bool gives_up = options.certify && is_out_of_reach(goal, limit, lower / upper);
    if (lower / upper < goal && !gives_up && size != formulas.pool_sizes().back()) continue;

    report_seeds(problem, checking, picked.seeds, gains, selection);
    // Only now: stopping by this cap would end a small job on too few samples to estimate its spread.
    const double most = problem.question.most_to_win();
    const double capped = std::min(upper, most);
    // One of two bounds that cross is false, and nothing tells which. What is left holds for any seeds.
    selection.bounds_conflict = lower > capped;
    const Certificate certificate{lower, capped, lower / capped, lower / capped >= goal};
    selection.certificate = selection.bounds_conflict ? Certificate{0, most, 0, false} : certificate;
    if (certificate.reached) break;
    if (gives_up) {
      problem.call.note(fmt::format(
          "a ratio of {} is out of reach: more samples would certify about {:.3f} at best", goal, limit));
    } else {
      problem.call.note(
          fmt::format("a ratio of {:.3g} was not reached with {} in each pool; <<max_samples>> allows more",
                      goal, counted(size, "sample")));
    }
    break;
  }
  selection.samples = picking.count + checking.count;
  selection.effort.sample_bytes = problem.call.cluster.sum_of(picking.bytes() + checking.bytes());
  return selection;
}

}  // namespace tcim
