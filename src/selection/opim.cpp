// Certified stopping by the OPIM-C rule (Tang, Tang, Xiao and Yuan, SIGMOD 2018). One pool picks the seeds
// and bounds the optimum from above; an independent one bounds the seeds' spread from below. Both double
// until the ratio of the bounds is high enough.
#include "base/text.hpp"
#include "selection/algorithms.hpp"
#include "selection/formulas.hpp"
#include "selection/greedy/greedy.hpp"
#include "selection/remedies.hpp"

namespace tcim {

namespace {

// Whether to draw a round again without this sentinel. Only the pool that picks has a say, so that the other
// still tests one set of seeds in each round, as its bound assumes.
bool stands_in_the_way(const Sentinel& last, const OpimFormulas& formulas, double goal, std::uint64_t size,
                       const GreedyResult& picked) {
  const double limit = picked.proved_share();
  if (size == formulas.pool_sizes().back() && limit < kGreedyRatio) return true;
  // A goal above what any greedy promises is seldom nearer without it, and so not worth a giant pool.
  constexpr double kAffordableWords = 1 << 24;
  const bool is_cheap = last.words_without * static_cast<double>(size) <= kAffordableWords;
  const double certified =
      formulas.lower(in_samples(sum_of(picked.gains))) / formulas.upper(in_samples(picked.optimum_bound));
  return is_out_of_reach(is_cheap ? std::max(goal, kGreedyRatio) : kGreedyRatio, limit, certified);
}

}  // namespace

Selection select_by_opim(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  const OpimFormulas formulas({problem.graph.nodes(), problem.k, options.epsilon, options.ell},
                              options.max_samples);
  const double goal = options.certify.value_or(kGreedyRatio - options.epsilon);
  Selection selection;
  SamplePool picking;
  SamplePool checking;
  std::uint64_t fitted = 0;
  const Remedy remedy(problem.call, [&] { return remedy_for_opim(fitted); });
  Stopwatch clock;
  Sentinels sentinels = pick_sentinels(problem, options.seed, Pilot::Quick, formulas.pool_sizes().back());
  supply.set_sentinels(nodes_of(sentinels));
  selection.effort.bounds_seconds = clock.lap();
  for (const std::uint64_t size : formulas.pool_sizes()) {
    GreedyResult picked;
    for (;; picking = {}, checking = {}, drop_last_sentinel(problem, sentinels, supply)) {
      supply.grow(picking, Stream::Select, size, "sampling", 2);
      supply.grow(checking, Stream::Validate, size, "sampling to certify");
      selection.effort.sample_seconds += clock.lap();
      picked = pick_greedily(problem, picking, {.first_seeds = supply.sentinels(), .bound_optimum = true});
      selection.effort.select_seconds += clock.lap();
      if (sentinels.empty() || !stands_in_the_way(sentinels.back(), formulas, goal, size, picked)) break;
    }
    const std::vector<Score> gains = score_seeds(problem, checking, picked.seeds);
    selection.effort.select_seconds += clock.lap();
    fitted = size;

    const double bound = in_samples(picked.optimum_bound);
    const double lower = problem.spread_of(formulas.lower(in_samples(sum_of(gains))), size);
    const double upper = problem.spread_of(formulas.upper(bound), size);
    const double limit = picked.proved_share();
    const bool gives_up = options.certify && is_out_of_reach(goal, limit, lower / upper);
    if (lower / upper < goal && !gives_up && size != formulas.pool_sizes().back()) continue;

    report_seeds(problem, checking, picked.seeds, gains, sentinels.size(), options.seed, selection);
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
