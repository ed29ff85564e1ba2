// Sampling in rounds. One pool picks the seeds and bounds the optimum from above; an independent one bounds
// the seeds' gain from below. Both double until a stopping rule is satisfied. This needs no lower bound on
// the optimum, so it also serves the default algorithm on questions beyond the paper's.
#include <cmath>

#include "base/text.hpp"
#include "selection/algorithms.hpp"
#include "selection/formulas.hpp"
#include "selection/greedy/greedy.hpp"
#include "selection/stopping.hpp"

namespace tcim {
namespace {

class Rounds {
 public:
  Rounds(const Problem& problem, SampleSupply& supply, const SelectOptions& options)
      : problem_(problem),
        supply_(supply),
        options_(options),
        goal_{options.certify.value_or(kGreedyRatio - options.epsilon), options.certify || !is_the_papers(),
              !is_the_papers()},
        formulas_({problem.graph.nodes(), problem.k(), options.epsilon, options.ell}, options.max_samples,
                  is_the_papers()),
        advice_(problem.call, [&] { return memory_advice(); }),
        sentinels_(problem, supply, options.seed, is_opim() ? Pilot::Quick : Pilot::Thorough,
                   formulas_.pool_sizes().back()) {}

  Selection run() {
    selection_.effort.bounds_seconds = clock_.lap();
    for (const std::uint64_t size : formulas_.pool_sizes()) {
      ++round_;
      pick_on(size);
      const std::vector<Score> gains = score_seeds(problem_, checking_, picked_.seeds);
      selection_.effort.select_seconds += clock_.lap();
      fitted_ = size;
      const Round round{size, is_last_round(), in_samples(sum_of(picked_.gains)), picked_.proved_share(),
                        lower(sum_of(gains)) / upper()};
      const Verdict verdict =
          is_opim() ? stop_at_ratio(round, goal_) : stop_near_limit(round, goal_, options_.epsilon / 2);
      if (verdict != Verdict::GoOn) return finish(gains, verdict);
      if (!is_the_papers()) note_if_long(picked_);
    }
    return selection_;
  }

 private:
  bool is_opim() const { return options_.algorithm == Algorithm::Opim; }
  bool is_the_papers() const { return problem_.question.identity.is_the_papers(); }
  bool is_last_round() const { return picking_.count == formulas_.pool_sizes().back(); }
  double lower(Score score) const {
    return problem_.spread_of(formulas_.lower(in_samples(score), round_), picking_.count);
  }
  double upper() const {
    return problem_.spread_of(formulas_.upper(in_samples(picked_.optimum_bound), round_), picking_.count);
  }

  std::string memory_advice() const {
    if (fitted_ == 0) return "allow each machine more memory";
    return fmt::format("pass <<max_samples={}>> to stop at the ratio proved so far, or use more machines",
                       fitted_);
  }

  void pick_on(std::uint64_t size) {
    sentinels_.retry_until_accepted({&picking_, &checking_}, [&] {
      supply_.grow(picking_, Stream::Select, size, "sampling", 2);
      supply_.grow(checking_, Stream::Validate, size, "sampling to certify");
      selection_.effort.sample_seconds += clock_.lap();
      picked_ = pick_greedily(problem_, picking_, {.first_seeds = sentinels_.nodes(), .bound_optimum = true});
      selection_.effort.select_seconds += clock_.lap();
      return !last_sentinel_stands_in_the_way();
    });
  }

  // Only the picking pool decides this. The checking pool then still tests one seed set in each round, as its
  // bound assumes.
  bool last_sentinel_stands_in_the_way() const {
    const double limit = picked_.proved_share();
    if (picked_.one_may_be_better || (is_last_round() && limit < kGreedyRatio)) return true;
    // Dropping it seldom helps to reach a goal above 1 - 1/e, so that is not worth a giant pool.
    const bool is_cheap = sentinels_.last_is_cheap_to_drop(picking_.count);
    return is_out_of_reach(is_cheap ? std::max(goal_.ratio, kGreedyRatio) : kGreedyRatio, limit,
                           lower(sum_of(picked_.gains)) / upper());
  }

  Selection finish(const std::vector<Score>& gains, Verdict verdict) {
    report_seeds(problem_, checking_, picked_.seeds, gains, sentinels_, selection_);
    selection_.samples = picking_.count + checking_.count;
    selection_.effort.sample_bytes = problem_.call.cluster.sum_of(picking_.bytes() + checking_.bytes());
    // The rules ignore this cap, which would end a small job on too few samples to estimate its spread.
    const double all = problem_.question.most_to_win();
    const double least = lower(sum_of(gains));
    const double most = std::min(upper(), all);
    const bool has_gain = verdict != Verdict::NoGain;
    const Certificate certificate{least, most, least / most, least / most >= goal_.ratio && has_gain};
    // If the bounds cross, one is false and nothing tells which. The fallback holds for any seeds.
    selection_.bounds_conflict = least > most;
    selection_.certificate = selection_.bounds_conflict ? Certificate{0, all, 0, false} : certificate;
    if (!certificate.reached && has_gain) note_shortfall(verdict);
    return selection_;
  }

  void note_shortfall(Verdict verdict) const {
    problem_.call.warn(
        verdict == Verdict::OutOfReach
            ? fmt::format(
                  "a ratio of {:.3g} is out of reach: more samples would certify about {:.3f} at best",
                  goal_.ratio, picked_.proved_share())
            : fmt::format(
                  "a ratio of {:.3g} was not reached with {} in each pool; <<max_samples>> allows more",
                  goal_.ratio, counted(picking_.count, "sample")));
  }

  // Notes once, as soon as the gain is roughly known.
  void note_if_long(const GreedyResult& picked) {
    constexpr double kLeastScore = 100;
    constexpr double kSecondsWorthANote = 5;
    const double score = in_samples(sum_of(picked.gains));
    const double spent = selection_.effort.sample_seconds;
    if (noted_length_ || spent < 0.05 || (score < kLeastScore && spent < 1)) return;
    const double limit = picked.proved_share();
    const double margin =
        std::max(is_opim() ? limit - goal_.ratio : options_.epsilon / 2, options_.epsilon / 10) / limit;
    const double growth =
        std::exp2(std::ceil(std::log2(formulas_.score_for_margin(margin, round_) / std::max(score, 1.0))));
    if (score == 0 || spent * growth < kSecondsWorthANote) return;
    noted_length_ = true;
    problem_.call.note(fmt::format(
        "one sample in {} shows any gain, so the proof needs about {:.1g} samples and {} s; "
        "{}a larger <<epsilon>> is quicker",
        with_commas(static_cast<std::uint64_t>(static_cast<double>(picking_.count) / score)),
        2 * growth * static_cast<double>(picking_.count),
        with_commas(static_cast<std::uint64_t>(spent * growth)), is_opim() ? "" : "<<algorithm=opim>> or "));
  }

  const Problem& problem_;
  SampleSupply& supply_;
  const SelectOptions& options_;
  const RatioGoal goal_;
  const OpimFormulas formulas_;
  std::uint64_t fitted_ = 0;  // The largest pool that has fitted in memory so far.
  const MemoryAdvice advice_;
  Stopwatch clock_;
  Sentinels sentinels_;
  SamplePool picking_;
  SamplePool checking_;
  GreedyResult picked_;
  int round_ = 0;
  bool noted_length_ = false;
  Selection selection_;
};

}  // namespace

Selection select_in_rounds(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  return Rounds(problem, supply, options).run();
}

}  // namespace tcim
