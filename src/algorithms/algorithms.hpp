// The ways of picking seeds, and of comparing them. All ranks make each call together.
#pragma once

#include "algorithms/sentinels.hpp"
#include "algorithms/stopping.hpp"
#include "coverage/greedy/greedy.hpp"
#include "problem/answer.hpp"

namespace tcim {

// Runs the algorithm, and adds the seeds' costs and own value. Seeds that outweigh all other nodes are
// first capped.
Answer select_seeds(const Problem& problem);

// Fills in what the answer's seeds cost, and what they are worth themselves.
void add_costs_and_value(const Problem& problem, Answer& answer);

// The gap of a run that serves as a yardstick.
inline constexpr double kUsualGap = 0.02;

// Whether seeds that have `won` this much of so many samples surely gain too little to be worth measuring. A
// mean of 30 more than twice the score is ruled out beyond any doubt.
inline bool is_negligible(const Problem& problem, double won, std::uint64_t samples) {
  return problem.spread_of(2 * won + 30, samples) < problem.absolute_gap() || shows_no_gain(samples, won);
}

// Runs the algorithm that the method names, on the question as it stands.
Answer run_algorithm(const Problem& problem);

// False if no seeds can gain anything, so that no sample is needed.
bool can_gain(const Problem& problem);

// Lin and Lui's TCIM.
Answer select_by_tcim(const Problem& problem, ResumableSampler& sampler);

// Samples in rounds of growing size, until a stopping rule is satisfied.
Answer select_in_rounds(const Problem& problem, ResumableSampler& sampler);

// For a question that allows all its candidates at once.
Answer take_all_candidates(const Problem& problem, ResumableSampler& sampler);

// The greedy on forward simulations. Seeds that are `picked` already are only scored.
Answer select_by_baseline(const Problem& problem, std::span<const NodeId> picked = {});

// A contender: distinct nodes, or the algorithm that is to pick them.
struct SeedList {
  std::string name;
  std::vector<NodeId> seeds;
  std::optional<Algorithm> algorithm;
};

struct ComparisonGoal {
  double precision;
  std::optional<std::uint64_t> max_samples;
  bool bounds_optimum;  // It needs the problem's constraint to mean something.
};

// Fills in the seeds of the lists that have an algorithm, and scores all.
ComparisonAnswer compare_lists(const Problem& problem, std::span<SeedList> lists, const ComparisonGoal& goal);

// The gains that a selection reports. Seeds look better than they are on the samples that picked them, and a
// little better on those that ended the run. So their gains come from others.
struct GainPlan {
  std::uint64_t picking_samples;
  const SamplePool* checking = nullptr;  // It serves as the start, if it had no say in when the run ended.
  const Sentinels* sentinels = nullptr;
};

// Fills in the seeds, gains, spreads and sentinels. The standard error comes under 1% of the gain, unless
// that needs more than the answer's `samples` again. All ranks call it together.
void measure_gains(const Problem& problem, const GreedyResult& picked, const GainPlan& plan, Answer& answer);

// The same from the pool that picked the seeds, for a run that may draw no more.
void report_picking_gains(const Problem& problem, const GreedyResult& picked, const SamplePool& pool,
                          const Sentinels& sentinels, Answer& answer);

}  // namespace tcim
