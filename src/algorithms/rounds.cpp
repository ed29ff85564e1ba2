#include "algorithms/rounds.hpp"

#include "algorithms/algorithms.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

class Rounds {
 public:
  Rounds(const Problem& problem, ResumableSampler& sampler)
      : problem_(problem),
        sampler_(sampler),
        may_time_out_(problem.method.may_time_out()),
        proof_((problem.method.algorithm == Algorithm::Opim ? make_ratio_proof : make_gap_proof)(problem)),
        sentinels_(problem, sampler, proof_->plan.pilot, proof_->plan.pilot_samples) {
    effort_.bounds_seconds = clock_.lap();
  }

  Answer run() {
    const std::vector<std::uint64_t>& sizes = proof_->plan.formulas.pool_sizes();
    for (Verdict verdict = Verdict::GoOn; verdict == Verdict::GoOn;) {
      const std::uint64_t size = sizes[round_.number++];
      round_.is_last = size == sizes.back() || effort_.ran_out_of_memory;
      Answer answer;
      try {
        // A limit may come to one rank alone, and all must then agree that the round is unfinished.
        problem_.call.cluster.together([&] { verdict = run_round(size, answer); });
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
      answer_ = answer;
      whole_.push_back({size, sentinels_.nodes().size()});
      problem_.call.has_answer = true;
      if (effort_.ran_out_of_memory) return ended_by_limit();
      answer_.verdict = verdict;
    }
    answer_.effort = effort_;
    return answer_;
  }

 private:
  struct WholeRound {
    std::uint64_t size;
    std::size_t sentinels;
  };

  Answer ended_by_limit() {
    answer_.effort = effort_;
    answer_.effort.max_samples_to_repeat = whole_.back().size;
    return answer_;
  }

  // A round that is not the last skimps on its proof, so the last whole one is run again, on the same
  // samples.
  void go_back() {
    const auto [size, sentinels] = whole_.back();
    whole_.pop_back();
    round_.number = static_cast<int>(whole_.size());
    for (SamplePool* const pool : {&round_.picking, &round_.checking}) {
      pool->resize(size);
      // A pool that was drawn again without a sentinel is of no use, nor is one whose counts hold later
      // samples.
      if (sentinels != sentinels_.nodes().size() || has_gone_back_ ||
          problem_.call.cluster.any(!pool->lone().empty()))
        pool->clear();
    }
    has_gone_back_ = true;
    sentinels_.use_first(sentinels);
  }

  Verdict run_round(std::uint64_t size, Answer& answer) {
    sentinels_.retry_until_accepted({&round_.picking, &round_.checking}, [&] {
      sampler_.grow(round_.picking, Stream::Select, size, "sampling", 2);
      effort_.sample_seconds += clock_.lap();
      round_.picked = pick_greedily(
          problem_, coverage_of(problem_, round_.picking),
          {.first_seeds = sentinels_.nodes(), .bound_optimum = proof_->plan.needs_optimum_bound});
      effort_.select_seconds += clock_.lap();
      const bool is_accepted = !proof_->last_sentinel_stands_in_the_way(round_, sentinels_);
      effort_.prove_seconds += clock_.lap();
      return is_accepted;
    });
    sampler_.grow(round_.checking, Stream::Validate, size, "sampling to check the seeds");
    effort_.sample_seconds += clock_.lap();
    const Verdict verdict = proof_->check(round_, sentinels_, answer);
    (answer.gap ? effort_.prove_seconds : effort_.select_seconds) += clock_.lap();
    if (verdict == Verdict::GoOn && !may_time_out_) return verdict;

    answer.samples = 2 * size;
    effort_.sample_bytes = problem_.call.cluster.sum_of(round_.picking.bytes() + round_.checking.bytes());
    measure_gains(problem_, round_.picked, {size, nullptr, &sentinels_}, answer);
    effort_.sample_seconds += clock_.lap();
    return verdict;
  }

  const Problem& problem_;
  ResumableSampler& sampler_;
  const bool may_time_out_;  // Then any round may turn out to be the last whole one.
  const std::unique_ptr<Proof> proof_;
  std::vector<WholeRound> whole_;
  bool has_gone_back_ = false;
  Stopwatch clock_;
  Sentinels sentinels_;
  RoundState round_;
  Answer answer_;
  Effort effort_;
};

}  // namespace

void set_certificate(const Problem& problem, double lower, double upper, double goal, Answer& answer) {
  const double all = problem.question.most_to_win();
  upper = std::min(upper, all);
  // If the bounds cross, one is false and nothing tells which. The fallback holds for any seeds.
  answer.bounds_conflict = lower > upper;
  answer.certificate = answer.bounds_conflict
                           ? Certificate{0, all, 0, false}
                           : Certificate{lower, upper, lower / upper, lower / upper >= goal};
}

Answer select_in_rounds(const Problem& problem, ResumableSampler& sampler) {
  return Rounds(problem, sampler).run();
}

// Where all candidates can be taken, the gap is 0, and only their gains are to be found.
Answer take_all_candidates(const Problem& problem, ResumableSampler& sampler) {
  constexpr double kAmpleScore = 10000;  // It has a standard error of 1% at most.
  // A sample shows a gain only as often as the seeds win its root, but every simulation shows it. So a small
  // gain is simulated, unless there are so many seeds that simulating each in turn would be slow.
  constexpr std::uint64_t kSamplesBeforeSimulating = 1 << 17;
  constexpr std::uint64_t kSamplesWithoutSimulating = 1 << 22;
  constexpr NodeId kMostSimulatedSeeds = 64;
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
