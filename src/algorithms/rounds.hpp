// Sampling in rounds. One pool picks the seeds, and an independent one checks them. Both double until a proof
// is good enough. This needs no lower bound on the optimum, so it serves every question.
#pragma once

#include "algorithms/sentinels.hpp"
#include "algorithms/stopping.hpp"
#include "coverage/formulas.hpp"
#include "coverage/greedy/greedy.hpp"

namespace tcim {

struct RoundState {
  int number = 0;  // From 1.
  bool is_last = false;
  SamplePool picking{SamplePool::Counts};
  SamplePool checking{SamplePool::Counts};
  GreedyResult picked;
};

// What a run proves about its seeds, and when that is enough.
class Proof {
 public:
  struct Plan {
    OpimFormulas formulas;
    Pilot pilot;
    std::uint64_t pilot_samples;
    bool needs_optimum_bound;
  };

  explicit Proof(Plan own) : plan(std::move(own)) {}
  virtual ~Proof() = default;

  // It must not look at the checking pool, which may test only one seed set in each round.
  virtual bool last_sentinel_stands_in_the_way(const RoundState& round, const Sentinels& sentinels) = 0;

  // Tests the seeds on the checking pool, and fills in the answer's certificate, gap and limit.
  virtual Verdict check(const RoundState& round, const Sentinels& sentinels, Answer& answer) = 0;

  const Plan plan;
};

std::unique_ptr<Proof> make_ratio_proof(const Problem& problem);
std::unique_ptr<Proof> make_gap_proof(const Problem& problem);

// Caps the upper bound at all that there is to win, and claims nothing if the bounds then cross.
void set_certificate(const Problem& problem, double lower, double upper, double goal, Answer& answer);

}  // namespace tcim
