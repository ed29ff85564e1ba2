// Certified stopping by the OPIM-C rule (Tang, Tang, Xiao and Yuan, SIGMOD 2018). One pool picks the seeds
// and bounds the optimum from above; an independent one bounds the seeds' gain from below. Both double
// until the ratio of the bounds is high enough. It needs no floor under the optimum, so beyond the paper's
// question it serves the default algorithm too, which then also waits for the bounds to be close.
#include <cmath>

#include "base/text.hpp"
#include "selection/algorithms.hpp"
#include "selection/formulas.hpp"
#include "selection/greedy/greedy.hpp"
#include "selection/memory_advice.hpp"

namespace tcim {
namespace {

// The optimum may be 0. After so many samples that gain nothing, the job says how small it must be.
constexpr std::uint64_t kMostFruitlessSamples = std::uint64_t{1} << 26;

class CertifiedRun {
 public:
  CertifiedRun(const Problem& problem, SampleSupply& supply, const SelectOptions& options)
      : problem_(problem),
        supply_(supply),
        options_(options),
        has_floor_(problem.question.identity.is_the_papers()),
        seeks_best_(options.algorithm == Algorithm::Tcim),
        formulas_({problem.graph.nodes(), problem.k, options.epsilon, options.ell}, options.max_samples,
                  has_floor_),
        goal_(options.certify.value_or(kGreedyRatio - options.epsilon)) {}

  Selection run() {
    const MemoryAdvice advice(problem_.call, [&] { return memory_advice_for_opim(fitted_); });
    sentinels_ = pick_sentinels(problem_, options_.seed, seeks_best_ ? Pilot::Thorough : Pilot::Quick,
                                formulas_.pool_sizes().back());
    supply_.set_sentinels(nodes_of(sentinels_));
    selection_.effort.bounds_seconds = clock_.lap();
    for (const std::uint64_t size : formulas_.pool_sizes()) {
      ++round_;
      if (is_settled_by(pick_on(size))) break;
    }
    selection_.samples = picking_.count + checking_.count;
    selection_.effort.sample_bytes = problem_.call.cluster.sum_of(picking_.bytes() + checking_.bytes());
    return selection_;
  }

 private:
  bool is_last_round() const { return picking_.count == formulas_.pool_sizes().back(); }
  double lower(Score score) const {
    return problem_.spread_of(formulas_.lower(in_samples(score), round_), picking_.count);
  }
  double upper(Score bound) const {
    return problem_.spread_of(formulas_.upper(in_samples(bound), round_), picking_.count);
  }

  GreedyResult pick_on(std::uint64_t size) {
    for (;; picking_ = {}, checking_ = {}, drop_last_sentinel(problem_, sentinels_, supply_)) {
      supply_.grow(picking_, Stream::Select, size, "sampling", 2);
      supply_.grow(checking_, Stream::Validate, size, "sampling to certify");
      selection_.effort.sample_seconds += clock_.lap();
      GreedyResult picked =
          pick_greedily(problem_, picking_, {.first_seeds = supply_.sentinels(), .bound_optimum = true});
      selection_.effort.select_seconds += clock_.lap();
      if (sentinels_.empty() || !last_sentinel_stands_in_the_way(picked)) return picked;
    }
  }

  // Whether to draw a round again without it. Only the pool that picks has a say, so that the other still
  // tests one set of seeds in each round, as its bound assumes.
  bool last_sentinel_stands_in_the_way(const GreedyResult& picked) const {
    const double limit = picked.proved_share();
    if (picked.one_may_be_better || (is_last_round() && limit < kGreedyRatio)) return true;
    // A goal above what any greedy promises is seldom nearer without it, and so not worth a giant pool.
    constexpr double kAffordableWords = 1 << 24;
    const bool is_cheap =
        sentinels_.back().words_without * static_cast<double>(picking_.count) <= kAffordableWords;
    return is_out_of_reach(is_cheap ? std::max(goal_, kGreedyRatio) : kGreedyRatio, limit,
                           lower(sum_of(picked.gains)) / upper(picked.optimum_bound));
  }

  // Fills in the selection if so.
  bool is_settled_by(const GreedyResult& picked) {
    const std::vector<Score> gains = score_seeds(problem_, checking_, picked.seeds);
    selection_.effort.select_seconds += clock_.lap();
    fitted_ = picking_.count;
    const double least = lower(sum_of(gains));
    const double most = upper(picked.optimum_bound);
    const double limit = picked.proved_share();
    const bool is_close = !seeks_best_ || least / most >= limit - options_.epsilon / 2;
    const bool gives_up = (options_.certify || !has_floor_) && is_out_of_reach(goal_, limit, least / most);
    const bool is_fruitless =
        !has_floor_ && sum_of(picked.gains) == 0 && 2 * picking_.count >= kMostFruitlessSamples;
    if (!(is_close && (least / most >= goal_ || gives_up)) && !is_fruitless && !is_last_round()) {
      if (!has_floor_) note_if_long(picked);
      return false;
    }

    report_seeds(problem_, checking_, picked.seeds, gains, sentinels_.size(), options_.seed, selection_);
    // Only now: stopping by this cap would end a small job on too few samples to estimate its spread.
    const double all = problem_.question.most_to_win();
    const double capped = std::min(most, all);
    // One of two bounds that cross is false, and nothing tells which. What is left holds for any seeds.
    selection_.bounds_conflict = least > capped;
    const Certificate certificate{least, capped, least / capped, least / capped >= goal_ && !is_fruitless};
    selection_.certificate = selection_.bounds_conflict ? Certificate{0, all, 0, false} : certificate;
    if (!certificate.reached && !is_fruitless) note_shortfall(gives_up, limit);
    return true;
  }

  void note_shortfall(bool gives_up, double limit) const {
    problem_.call.warn(
        gives_up ? fmt::format(
                       "a ratio of {:.3g} is out of reach: more samples would certify about {:.3f} at best",
                       goal_, limit)
                 : fmt::format(
                       "a ratio of {:.3g} was not reached with {} in each pool; <<max_samples>> allows more",
                       goal_, counted(picking_.count, "sample")));
  }

  // Once, as soon as the gain is roughly known.
  void note_if_long(const GreedyResult& picked) {
    constexpr double kLeastScore = 100;
    constexpr double kSecondsWorthANote = 5;
    const double score = in_samples(sum_of(picked.gains));
    const double spent = selection_.effort.sample_seconds;
    if (noted_length_ || spent < 0.05 || (score < kLeastScore && spent < 1)) return;
    const double limit = picked.proved_share();
    const double margin =
        std::max(seeks_best_ ? options_.epsilon / 2 : limit - goal_, options_.epsilon / 10) / limit;
    const double growth =
        std::exp2(std::ceil(std::log2(formulas_.score_for_margin(margin, round_) / std::max(score, 1.0))));
    if (score == 0 || spent * growth < kSecondsWorthANote) return;
    noted_length_ = true;
    problem_.call.note(
        fmt::format("one sample in {} shows any gain, so the proof needs about {:.1g} samples and {} s; "
                    "{}a larger <<epsilon>> is quicker",
                    with_commas(static_cast<std::uint64_t>(static_cast<double>(picking_.count) / score)),
                    2 * growth * static_cast<double>(picking_.count),
                    with_commas(static_cast<std::uint64_t>(spent * growth)),
                    seeks_best_ ? "<<algorithm=opim>> or " : ""));
  }

  const Problem& problem_;
  SampleSupply& supply_;
  const SelectOptions& options_;
  const bool has_floor_;
  const bool seeks_best_;
  const OpimFormulas formulas_;
  const double goal_;
  Sentinels sentinels_;
  SamplePool picking_;
  SamplePool checking_;
  int round_ = 0;
  std::uint64_t fitted_ = 0;  // the largest pool size that has
  bool noted_length_ = false;
  Stopwatch clock_;
  Selection selection_;
};

}  // namespace

Selection select_by_opim(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  return CertifiedRun(problem, supply, options).run();
}

}  // namespace tcim
