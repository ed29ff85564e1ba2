// Where all candidates can be taken, the gap is 0, and only their gains are to be found.
#include "selection/algorithms.hpp"
#include "selection/gain_estimate.hpp"
#include "selection/rounds.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

// This score has a standard error of 1% at most.
constexpr double kAmpleScore = 10000;

// A sample shows a gain only as often as the seeds win its root, but every simulation shows it. So a small
// gain is simulated, unless there are so many seeds that simulating each in turn would be slow.
constexpr std::uint64_t kSamplesBeforeSimulating = 1 << 17;
constexpr std::uint64_t kSamplesWithoutSimulating = 1 << 22;
constexpr NodeId kMostSimulatedSeeds = 64;

}  // namespace

Selection take_all_candidates(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  const bool simulates =
      problem.k() <= kMostSimulatedSeeds && can_simulate(problem.call, problem.graph, problem.question);
  const std::uint64_t most = std::min(options.max_samples.value_or(kMostSamples),
                                      simulates ? kSamplesBeforeSimulating : kSamplesWithoutSimulating);
  const OpimFormulas formulas({problem.graph.nodes(), 1, options.epsilon, options.ell}, most, false);
  Stopwatch clock;
  SamplePool pool;
  GreedyResult picked;
  int round = 0;
  while (pool.count < most && in_samples(sum_of(picked.gains)) < kAmpleScore) {
    supply.grow(pool, Stream::Validate, formulas.pool_sizes()[round++], "sampling");
    picked = pick_greedily(problem, pool);
  }
  Selection selection;
  const double score = in_samples(sum_of(picked.gains));
  set_certificate(problem, problem.spread_of(formulas.lower(score, round), pool.count),
                  problem.spread_of(formulas.upper(score, round), pool.count), 0, selection);
  selection.gap = {0, 0, true};
  selection.samples = pool.count;
  selection.effort.sample_bytes = problem.call.cluster.sum_of(pool.bytes());
  if (simulates && problem.measures_gains && score < kAmpleScore) {
    simulate_gains(problem.call, problem.graph, problem.question, picked.seeds, options.seed, {}, selection);
  } else {
    measure_gains(problem, picked, {options.seed, pool.count}, selection);
  }
  selection.effort.sample_seconds = clock.lap();
  return selection;
}

}  // namespace tcim
