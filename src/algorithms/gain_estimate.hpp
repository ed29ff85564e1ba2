// The gains that a selection reports. Seeds look better than they are on the samples that picked them, and a
// little better on those that ended the run. So their gains come from others.
#pragma once

#include "algorithms/sentinels.hpp"
#include "coverage/greedy/greedy.hpp"
#include "problem/answer.hpp"

namespace tcim {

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
