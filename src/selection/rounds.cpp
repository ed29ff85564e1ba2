#include "selection/rounds.hpp"

#include "base/text.hpp"
#include "selection/algorithms.hpp"
#include "selection/gain_estimate.hpp"

namespace tcim {
namespace {

class Rounds {
 public:
  Rounds(const Problem& problem, SampleSupply& supply, const SelectOptions& options)
      : problem_(problem),
        supply_(supply),
        seed_(options.seed),
        may_time_out_(options.time_limit && options.checkpoint.empty()),
        proof_((options.algorithm == Algorithm::Opim ? make_ratio_proof : make_gap_proof)(problem, options)),
        sentinels_(problem, supply, options.seed, proof_->plan.pilot, proof_->plan.pilot_samples) {
    effort_.bounds_seconds = clock_.lap();
  }

  Selection run() {
    const std::vector<std::uint64_t>& sizes = proof_->plan.formulas.pool_sizes();
    for (Verdict verdict = Verdict::GoOn; verdict == Verdict::GoOn;) {
      const std::uint64_t size = sizes[round_.number++];
      round_.is_last = size == sizes.back() || effort_.ran_out_of_memory;
      Selection selection;
      try {
        // A limit may come to one rank alone, and all must then agree that the round is unfinished.
        problem_.call.cluster.together([&] { verdict = run_round(size, selection); });
      } catch (const Stopped&) {
        if (!may_time_out_) throw;
        return ended_by_limit();
      } catch (const OutOfMemory&) {
        if (whole_.empty()) throw;
        effort_.ran_out_of_memory = true;
        if (may_time_out_) return ended_by_limit();
        verdict = Verdict::GoOn;
        go_back();
        continue;
      }
      selection_ = selection;
      whole_.push_back({size, sentinels_.nodes().size()});
      problem_.call.has_answer = true;
      if (effort_.ran_out_of_memory) return ended_by_limit();
      if (verdict != Verdict::GoOn) proof_->explain(round_, verdict, selection_);
    }
    selection_.effort = effort_;
    return selection_;
  }

 private:
  struct WholeRound {
    std::uint64_t size;
    std::size_t sentinels;
  };

  Selection ended_by_limit() {
    if (effort_.ran_out_of_memory && !selection_.certificate.value().reached)
      problem_.call.warn("the next round did not fit in memory, so less is proved than was asked");
    selection_.effort = effort_;
    selection_.effort.max_samples_to_repeat = whole_.back().size;
    return selection_;
  }

  // A round that is not the last skimps on its proof, so the last whole one is run again, on the same
  // samples.
  void go_back() {
    const auto [size, sentinels] = whole_.back();
    whole_.pop_back();
    round_.number = static_cast<int>(whole_.size());
    const auto is_later = [end = size](const SampleBlock& block) { return block.range.end > end; };
    for (SamplePool* const pool : {&round_.picking, &round_.checking}) {
      std::erase_if(pool->blocks, is_later);
      pool->count = size;
      // A pool that was drawn again without a sentinel is of no use.
      if (sentinels != sentinels_.nodes().size() || has_gone_back_) *pool = {};
    }
    has_gone_back_ = true;
    sentinels_.use_first(sentinels);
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

    selection.samples = 2 * size;
    effort_.sample_bytes = problem_.call.cluster.sum_of(round_.picking.bytes() + round_.checking.bytes());
    measure_gains(problem_, round_.picked, {seed_, size, nullptr, &sentinels_}, selection);
    effort_.sample_seconds += clock_.lap();
    return verdict;
  }

  const Problem& problem_;
  SampleSupply& supply_;
  const std::uint64_t seed_;
  const bool may_time_out_;  // Then any round may turn out to be the last whole one.
  const std::unique_ptr<Proof> proof_;
  std::vector<WholeRound> whole_;
  bool has_gone_back_ = false;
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
