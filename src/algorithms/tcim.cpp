// TCIM (Lin and Lui, 2014): estimate a lower bound on the optimum, refine it, then draw as many samples as
// the guarantee needs at that bound and pick greedily. Each step has a random stream of its own.
#include "algorithms/algorithms.hpp"
#include "coverage/gap/gap_bounds.hpp"
#include "coverage/scoring.hpp"
#include "report/notes.hpp"

namespace tcim {
namespace {

double estimate_lower_bound(const Problem& problem, const TcimFormulas& formulas, ResumableSampler& sampler,
                            SamplePool& pool) {
  for (int round = 1; round <= formulas.estimate_rounds(); ++round) {
    const std::uint64_t fresh = formulas.estimate_samples(round);
    const std::uint64_t first = pool.size();
    sampler.grow(pool, Stream::Estimate, first + fresh, "estimating the lower bound");
    const double alpha = sum_alpha(problem, pool, first, sampler.sentinels());
    if (const auto bound = formulas.estimated_bound(round, alpha / static_cast<double>(fresh))) return *bound;
  }
  return 1;
}

// Says early that there is a quicker way, from the `seconds` that the samples so far have taken.
bool note_if_long(const Problem& problem, double seconds, std::uint64_t drawn, std::uint64_t to_draw) {
  constexpr double kLeastSecondsToJudge = 0.02;
  constexpr double kLongSeconds = 10;
  const double forecast = seconds * static_cast<double>(to_draw) / static_cast<double>(drawn);
  if (seconds < kLeastSecondsToJudge || forecast < kLongSeconds) return false;
  problem.call.note(note_on_long_tcim(forecast));
  return true;
}

Bounds find_bounds(const Problem& problem, const TcimFormulas& formulas, ResumableSampler& sampler) {
  // EstimateLB's pool does not depend on epsilon.
  const MemoryAdvice advice(problem.call, advice_on_fewer_samples({}));
  SamplePool pool;
  const Stopwatch clock;
  const double estimated = estimate_lower_bound(problem, formulas, sampler, pool);
  const std::uint64_t first_samples = std::max<std::uint64_t>(pool.size(), 1);
  const double seconds = clock.seconds();
  const GreedyResult picked =
      pick_greedily(problem, coverage_of(problem, pool), {.first_seeds = sampler.sentinels()});
  const std::vector<NodeId>& seeds = picked.seeds;
  const std::uint64_t samples = formulas.refine_samples(estimated);
  const double likely_spread = problem.spread_of(in_samples(sum_of(picked.gains)), first_samples);
  const bool is_noted =
      note_if_long(problem, seconds, first_samples,
                   samples + formulas.final_samples(formulas.refined_bound(estimated, likely_spread)));
  pool = {};
  const Score score =
      score_on_stream(problem, sampler, seeds, Stream::Refine, samples, "refining the lower bound");
  const double refined = formulas.refined_bound(estimated, problem.spread_of(in_samples(score), samples));
  if (!is_noted)
    note_if_long(problem, clock.seconds(), samples + first_samples, formulas.final_samples(refined));
  const double most = problem.question.most_to_win();
  return {std::min(estimated, most), std::min(refined, most)};
}

// Tests the seeds as the first round of a run would.
Gap prove_gap(const Problem& problem, const Guarantee& guarantee, const PickedSeeds& seeds,
              const SamplePool& checking) {
  if (!problem.constraint.has_choice()) return {0, 0, true};
  const GapBounds bounds =
      GapTest(problem, seeds, checking, OpimFormulas(guarantee, {}, false).a_of(1)).prove(0, 0, false);
  return {std::min(bounds.excess, problem.question.most_to_win()), bounds.relative(), true};
}

// The least epsilon, in hundredths, whose pool would fit, if that is of any use.
std::optional<double> epsilon_that_fits(Guarantee guarantee, const Bounds& bounds, double samples_that_fit) {
  // A larger epsilon makes RefineLB trust its seeds' spread less.
  const double spread = bounds.refined / TcimFormulas(guarantee).refined_bound(0, 1);
  constexpr int kLargestUsefulPercent = 60;
  for (int percent = static_cast<int>(100 * guarantee.epsilon) + 1; percent <= kLargestUsefulPercent;
       ++percent) {
    guarantee.epsilon = percent / 100.0;
    const TcimFormulas formulas(guarantee);
    if (static_cast<double>(formulas.final_samples(formulas.refined_bound(bounds.estimated, spread))) >
        samples_that_fit)
      continue;
    return guarantee.epsilon;
  }
  return std::nullopt;
}

}  // namespace

Answer select_by_tcim(const Problem& problem, ResumableSampler& sampler) {
  const Guarantee guarantee{problem.graph.nodes(), problem.k(), problem.method.epsilon, problem.method.ell};
  const TcimFormulas formulas(guarantee);
  Answer answer;
  Stopwatch clock;
  // This fails before any work if even the highest bound needs too many samples.
  const std::uint64_t least_samples = problem.method.samples
                                          ? *problem.method.samples
                                          : formulas.final_samples(problem.question.most_to_win());
  Sentinels sentinels(problem, sampler, Pilot::Thorough, least_samples);
  if (problem.method.samples) {
    answer.samples = *problem.method.samples;
  } else {
    answer.bounds = find_bounds(problem, formulas, sampler);
    answer.samples = formulas.final_samples(answer.bounds->refined);
  }
  answer.effort.bounds_seconds = clock.lap();

  const MemoryAdvice advice(problem.call, [&] {
    const double fitting = sampler.samples_that_fit();
    return fitting < 1 || !answer.bounds
               ? advice_on_fixed_samples(fitting)
               : advice_on_fewer_samples(epsilon_that_fits(guarantee, *answer.bounds, fitting));
  });

  SamplePool pool(SamplePool::Counts);
  GreedyResult picked;
  sentinels.retry_until_accepted({&pool}, [&] {
    sampler.grow(pool, Stream::Select, answer.samples, "sampling");
    answer.effort.sample_seconds += clock.lap();
    picked = pick_greedily(problem, coverage_of(problem, pool),
                           {.first_seeds = sampler.sentinels(), .bound_optimum = !sentinels.nodes().empty()});
    answer.effort.select_seconds += clock.lap();
    // The proof asks only this share of the greedy. A greedy with no sentinels always has it.
    return picked.proved_share() >= kGreedyRatio && !picked.one_may_be_better;
  });
  const double gain = problem.spread_of(in_samples(sum_of(picked.gains)), pool.size());
  answer.bounds_conflict = answer.bounds && gain < formulas.least_spread(answer.bounds->refined);
  answer.effort.sample_bytes = problem.call.cluster.sum_of(pool.bytes());
  if (problem.method.samples) {
    report_picking_gains(problem, picked, pool, sentinels, answer);
    answer.effort.select_seconds += clock.lap();
    return answer;
  }
  pool = {};
  sampler.grow(pool, Stream::Validate, (answer.samples + 7) / 8, "sampling to check the seeds");
  if (!answer.bounds_conflict)
    answer.gap = prove_gap(problem, guarantee, {picked, sentinels.nodes().size(), answer.samples}, pool);
  measure_gains(problem, picked, {answer.samples, &pool, &sentinels}, answer);
  answer.effort.prove_seconds = clock.lap();
  return answer;
}

}  // namespace tcim
