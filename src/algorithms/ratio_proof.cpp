// The certificate of OPIM-C (Tang, Tang, Xiao and Yuan, SIGMOD 2018). The picking pool bounds the optimum
// from above, and the checking pool bounds the seeds' gain from below.
#include "algorithms/rounds.hpp"

namespace tcim {
namespace {

// The pilot ignores `max_samples`, so that a run that was cut short by memory can be repeated with it.
Proof::Plan ratio_plan(const Problem& problem) {
  const OpimFormulas formulas(
      {problem.graph.nodes(), problem.k(), problem.method.epsilon, problem.method.ell},
      problem.method.max_samples, problem.question.identity.is_the_papers());
  return {formulas, Pilot::Quick, formulas.enough_samples(), true};
}

class RatioProof : public Proof {
 public:
  RatioProof(const Problem& problem) : Proof(ratio_plan(problem)), problem_(problem) {
    const bool is_endless = !problem.question.identity.is_the_papers();
    goal_ = {problem.method.certify.value_or(kGreedyRatio - problem.method.epsilon), problem.absolute_gap(),
             problem.method.certify || is_endless, is_endless};
  }

  bool last_sentinel_stands_in_the_way(const RoundState& round, const Sentinels& sentinels) override {
    const double limit = round.picked.proved_share();
    if (round.picked.one_may_be_better || (round.is_last && limit < kGreedyRatio)) return true;
    // Dropping it seldom helps to reach a goal above 1 - 1/e, so that is not worth a giant pool.
    const bool is_cheap = sentinels.last_is_cheap_to_drop(static_cast<double>(round.picking.size()));
    return is_out_of_reach(is_cheap ? std::max(goal_.ratio, kGreedyRatio) : kGreedyRatio, limit,
                           lower(round, round.picked.gains) / upper(round));
  }

  Verdict check(const RoundState& round, const Sentinels& /*sentinels*/, Answer& answer) override {
    const double least =
        lower(round, score_seeds(problem_, round.checking, round.picked.seeds, problem_.question.own));
    const double most = upper(round);
    set_certificate(problem_, least, most, goal_.ratio, answer);
    answer.limit = round.picked.proved_share();
    answer.ratio_sought = goal_.ratio;
    // The rule ignores the certificate's cap, which would end a small job on too few samples for its
    // estimates.
    return stop_at_ratio({round.picking.size(), round.is_last, in_samples(sum_of(round.picked.gains)),
                          round.picked.proved_share(), least / most, most - least},
                         goal_);
  }

 private:
  double lower(const RoundState& round, std::span<const Score> gains) const {
    return problem_.spread_of(plan.formulas.lower(in_samples(sum_of(gains)), round.number),
                              round.picking.size());
  }

  double upper(const RoundState& round) const {
    return problem_.spread_of(plan.formulas.upper(in_samples(round.picked.optimum_bound), round.number),
                              round.picking.size());
  }

  const Problem& problem_;
  RatioGoal goal_{};
};

}  // namespace

std::unique_ptr<Proof> make_ratio_proof(const Problem& problem) {
  return std::make_unique<RatioProof>(problem);
}

}  // namespace tcim
