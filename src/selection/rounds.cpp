#include "selection/rounds.hpp"

#include "base/text.hpp"
#include "selection/algorithms.hpp"

namespace tcim {
namespace {

class Rounds {
 public:
  Rounds(const Problem& problem, SampleSupply& supply, const SelectOptions& options)
      : problem_(problem),
        supply_(supply),
        may_time_out_(options.time_limit && options.checkpoint.empty()),
        proof_((options.algorithm == Algorithm::Opim ? make_ratio_proof : make_gap_proof)(problem, options)),
        advice_(problem.call, [&] { return memory_advice(); }),
        sentinels_(problem, supply, options.seed, proof_->plan.pilot, proof_->plan.pilot_samples) {
    effort_.bounds_seconds = clock_.lap();
  }

  Selection run() {
    const std::vector<std::uint64_t>& sizes = proof_->plan.formulas.pool_sizes();
    for (Verdict verdict = Verdict::GoOn; verdict == Verdict::GoOn;) {
      const std::uint64_t size = sizes[round_.number++];
      round_.is_last = size == sizes.back();
      Selection selection;
      try {
        // The time limit may come to one rank alone, and all must then agree that the round is unfinished.
        problem_.call.cluster.together([&] { verdict = run_round(size, selection); });
      } catch (const Stopped&) {
        if (!may_time_out_) throw;
        effort_.max_samples_to_repeat = fitted_;
        break;
      }
      selection_ = selection;
      fitted_ = size;
      problem_.call.has_answer = true;
      if (verdict != Verdict::GoOn) proof_->explain(round_, verdict, selection_);
    }
    selection_.effort = effort_;
    return selection_;
  }

 private:
  std::string memory_advice() const {
    if (fitted_ == 0) return "allow each machine more memory";
    return fmt::format("pass <<max_samples={}>> to stop at what is proved so far, or use more machines",
                       fitted_);
  }

  Verdict run_round(std::uint64_t size, Selection& selection) {
    sentinels_.retry_until_accepted({&round_.picking, &round_.checking}, [&] {
      supply_.grow(round_.picking, Stream::Select, size, "sampling", 2);
      effort_.sample_seconds += clock_.lap();
      round_.picked = pick_greedily(
          problem_, round_.picking,
          {.first_seeds = sentinels_.nodes(), .bound_optimum = proof_->plan.needs_optimum_bound});
      effort_.select_seconds += clock_.lap();
      const bool is_accepted = !proof_->last_sentinel_stands_in_the_way(round_, sentinels_);
      effort_.prove_seconds += clock_.lap();
      return is_accepted;
    });
    supply_.grow(round_.checking, Stream::Validate, size, "sampling to check the seeds");
    effort_.sample_seconds += clock_.lap();
    const Verdict verdict = proof_->check(round_, sentinels_, selection);
    (selection.gap ? effort_.prove_seconds : effort_.select_seconds) += clock_.lap();
    if (verdict == Verdict::GoOn && !may_time_out_) return verdict;

    const std::vector<NodeId>& seeds = round_.picked.seeds;
    report_seeds(problem_, round_.checking, seeds, score_seeds(problem_, round_.checking, seeds), &sentinels_,
                 selection);
    selection.samples = 2 * size;
    effort_.sample_bytes = problem_.call.cluster.sum_of(round_.picking.bytes() + round_.checking.bytes());
    effort_.select_seconds += clock_.lap();
    return verdict;
  }

  const Problem& problem_;
  SampleSupply& supply_;
  const bool may_time_out_;  // Then any round may turn out to be the last whole one.
  const std::unique_ptr<Proof> proof_;
  std::uint64_t fitted_ = 0;  // The size of the pools in the last whole round.
  const MemoryAdvice advice_;
  Stopwatch clock_;
  Sentinels sentinels_;
  RoundState round_;
  Selection selection_;
  Effort effort_;
};

}  // namespace

void set_certificate(const Problem& problem, double lower, double upper, double goal, Selection& selection) {
  const double all = problem.question.most_to_win();
  upper = std::min(upper, all);
  // If the bounds cross, one is false and nothing tells which. The fallback holds for any seeds.
  selection.bounds_conflict = lower > upper;
  selection.certificate = selection.bounds_conflict
                              ? Certificate{0, all, 0, false}
                              : Certificate{lower, upper, lower / upper, lower / upper >= goal};
}

double absolute_gap_of(const Question& question, const SelectOptions& options) {
  return options.absolute_gap.value_or(question.open_value() /
                                       (10.0 * std::max<NodeId>(question.rival.graph_nodes(), 1000)));
}

Selection select_in_rounds(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  return Rounds(problem, supply, options).run();
}

}  // namespace tcim
