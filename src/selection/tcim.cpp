// TCIM (Lin and Lui, 2014): estimate a lower bound on the optimum, refine it, then draw as many samples as
// the guarantee needs at that bound and pick greedily. Each step has a random stream of its own.
#include <cmath>

#include "selection/algorithms.hpp"
#include "selection/formulas.hpp"
#include "selection/gain_estimate.hpp"
#include "selection/gap/gap_bounds.hpp"
#include "selection/width.hpp"

namespace tcim {
namespace {

double estimate_lower_bound(const Problem& problem, const TcimFormulas& formulas, SampleSupply& supply,
                            SamplePool& pool) {
  for (int round = 1; round <= formulas.estimate_rounds(); ++round) {
    const std::uint64_t fresh = formulas.estimate_samples(round);
    const std::size_t old_blocks = pool.blocks.size();
    supply.grow(pool, Stream::Estimate, pool.count + fresh, "estimating the lower bound");
    const double alpha = sum_alpha(problem, std::span(pool.blocks).subspan(old_blocks), supply.sentinels());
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
  problem.call.note(fmt::format(
      "the paper's algorithm will take about {}; <<gap=0.02>> is usually much quicker", in_time(forecast)));
  return true;
}

Bounds find_bounds(const Problem& problem, const TcimFormulas& formulas, SampleSupply& supply) {
  // EstimateLB's pool does not depend on epsilon.
  const MemoryAdvice advice(problem.call, "pass <<gap=0.02>> or <<algorithm=opim>>, or use more machines");
  SamplePool pool;
  const Stopwatch clock;
  const double estimated = estimate_lower_bound(problem, formulas, supply, pool);
  const std::uint64_t first_samples = std::max<std::uint64_t>(pool.count, 1);
  const double seconds = clock.seconds();
  const GreedyResult picked = pick_greedily(problem, pool, {.first_seeds = supply.sentinels()});
  const std::vector<NodeId>& seeds = picked.seeds;
  const std::uint64_t samples = formulas.refine_samples(estimated);
  const double likely_spread = problem.spread_of(in_samples(sum_of(picked.gains)), first_samples);
  const bool is_noted =
      note_if_long(problem, seconds, first_samples,
                   samples + formulas.final_samples(formulas.refined_bound(estimated, likely_spread)));
  pool = {};
  const Score score = supply.score(seeds, Stream::Refine, samples, "refining the lower bound");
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

// What a user can do if the pool does not fit. Without `bounds`, the caller fixed the number of samples.
std::string memory_advice_for_tcim(Guarantee guarantee, const std::optional<Bounds>& bounds,
                                   double samples_that_fit) {
  if (samples_that_fit < 1) return "allow each machine more memory";
  if (!bounds)
    return fmt::format("pass <<samples={:.0f}>>, or use more machines", std::floor(samples_that_fit));
  // A larger epsilon makes RefineLB trust its seeds' spread less.
  const double spread = bounds->refined / TcimFormulas(guarantee).refined_bound(0, 1);
  constexpr int kLargestUsefulPercent = 60;
  for (int percent = static_cast<int>(100 * guarantee.epsilon) + 1; percent <= kLargestUsefulPercent;
       ++percent) {
    guarantee.epsilon = percent / 100.0;
    const TcimFormulas formulas(guarantee);
    if (static_cast<double>(formulas.final_samples(formulas.refined_bound(bounds->estimated, spread))) >
        samples_that_fit)
      continue;
    return fmt::format("pass <<gap=0.02>>, <<epsilon={}>> or <<algorithm=opim>>, or use more machines",
                       guarantee.epsilon);
  }
  return "pass <<gap=0.02>> or <<algorithm=opim>>, or use more machines";
}

}  // namespace

Selection select_by_tcim(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  const Guarantee guarantee{problem.graph.nodes(), problem.k(), options.epsilon, options.ell};
  const TcimFormulas formulas(guarantee);
  Selection selection;
  Stopwatch clock;
  // This fails before any work if even the highest bound needs too many samples.
  const std::uint64_t least_samples =
      options.samples ? *options.samples : formulas.final_samples(problem.question.most_to_win());
  Sentinels sentinels(problem, supply, options.seed, Pilot::Thorough, least_samples);
  if (options.samples) {
    selection.samples = *options.samples;
  } else {
    selection.bounds = find_bounds(problem, formulas, supply);
    selection.samples = formulas.final_samples(selection.bounds->refined);
  }
  selection.effort.bounds_seconds = clock.lap();

  const MemoryAdvice advice(problem.call, [&] {
    return memory_advice_for_tcim(guarantee, selection.bounds, supply.samples_that_fit());
  });

  SamplePool pool;
  GreedyResult picked;
  sentinels.retry_until_accepted({&pool}, [&] {
    supply.grow(pool, Stream::Select, selection.samples, "sampling");
    selection.effort.sample_seconds += clock.lap();
    picked = pick_greedily(problem, pool,
                           {.first_seeds = supply.sentinels(), .bound_optimum = !sentinels.nodes().empty()});
    selection.effort.select_seconds += clock.lap();
    // The proof asks only this share of the greedy. A greedy with no sentinels always has it.
    return picked.proved_share() >= kGreedyRatio && !picked.one_may_be_better;
  });
  const double gain = problem.spread_of(in_samples(sum_of(picked.gains)), pool.count);
  selection.bounds_conflict = selection.bounds && gain < formulas.least_spread(selection.bounds->refined);
  selection.effort.sample_bytes = problem.call.cluster.sum_of(pool.bytes());
  if (options.samples) {
    report_picking_gains(problem, picked, pool, sentinels, selection);
    selection.effort.select_seconds += clock.lap();
    return selection;
  }
  pool = {};
  supply.grow(pool, Stream::Validate, (selection.samples + 7) / 8, "sampling to check the seeds");
  if (!selection.bounds_conflict)
    selection.gap =
        prove_gap(problem, guarantee, {picked, sentinels.nodes().size(), selection.samples}, pool);
  measure_gains(problem, picked, {options.seed, selection.samples, &pool, &sentinels}, selection);
  selection.effort.prove_seconds = clock.lap();
  return selection;
}

}  // namespace tcim
