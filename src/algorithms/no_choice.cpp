// Where all candidates can be taken, the gap is 0, and only their gains are to be found.
#include "algorithms/algorithms.hpp"
#include "algorithms/gain_estimate.hpp"
#include "algorithms/rounds.hpp"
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

Answer take_all_candidates(const Problem& problem, ResumableSampler& sampler) {
  const bool simulates = problem.k() <= kMostSimulatedSeeds && can_simulate(problem);
  const std::uint64_t most = std::min(problem.method.max_samples.value_or(kMostSamples),
                                      simulates ? kSamplesBeforeSimulating : kSamplesWithoutSimulating);
  const OpimFormulas formulas({problem.graph.nodes(), 1, problem.method.epsilon, problem.method.ell}, most,
                              false);
  Stopwatch clock;
  SamplePool pool;
  GreedyResult picked;
  int round = 0;
  while (pool.size() < most && in_samples(sum_of(picked.gains)) < kAmpleScore) {
    sampler.grow(pool, Stream::Validate, formulas.pool_sizes()[round++], "sampling");
    picked = pick_greedily(problem, coverage_of(problem, pool));
  }
  Answer answer;
  const double score = in_samples(sum_of(picked.gains));
  set_certificate(problem, problem.spread_of(formulas.lower(score, round), pool.size()),
                  problem.spread_of(formulas.upper(score, round), pool.size()), 0, answer);
  answer.gap = {0, 0, true};
  answer.samples = pool.size();
  answer.effort.sample_bytes = problem.call.cluster.sum_of(pool.bytes());
  if (simulates && problem.method.measures_gains && score < kAmpleScore) {
    answer.picked = picked.seeds;
    simulate_gains(problem, {}, answer);
  } else {
    measure_gains(problem, picked, {pool.size()}, answer);
  }
  answer.effort.sample_seconds = clock.lap();
  return answer;
}

}  // namespace tcim
